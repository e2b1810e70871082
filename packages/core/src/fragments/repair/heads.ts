// Signatures that docs write without the word `function`, such as `Result.map<U>(f: F): U`.
import { insertion, removal, type Edit } from "../../base/text/edit.ts";
import { slice } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import { ELIDED } from "../../semantics/gaps.ts";
import { withEdits, type Claim, type Repair } from "./repaired.ts";
import { afterGroup, argumentsAt, KEYWORDS, type Token } from "./tokens.ts";

interface Head {
  /** From the first modifier to the end of the name. */
  range: Range;
  name: Token;
  owner: string | undefined;
  isConstructor: boolean;
  /** What makes the rest of it a function's, where it has `=>` for `:`, or several lists of parameters. */
  edits: Edit[];
}

const MODIFIERS = new Set(["public", "static", "async", "new"]);

/** A method may have such a name, and docs then show it as `function with(...)`, which does not parse. */
const RESERVED = new Set(
  "with catch finally delete default do try case switch if in for while throw return".split(" "),
);

/** Makes each a function with a made-up name. */
export const heads: Repair = (broken) => {
  const { tokens, code } = broken;
  const found = tokens.flatMap(
    ({ startsLine, depth }, index) => (startsLine && depth === 0 && headAt(tokens, index)) || [],
  );
  if (found.length === 0 || broken.heads) return [];
  const claims = found.map(({ name, owner, isConstructor }, index): [string, Claim] => [
    `__head${index}`,
    { name: slice(code, name), owner, isConstructor, isAbbreviated: true },
  ]);
  const edits = found.flatMap(({ range, edits }, index) => [{ ...range, text: `function __head${index}` }, ...edits]);
  const arrowsBeforeBodies = tokens.filter(({ text, depth }, index) => {
    const [open, body, close] = tokens.slice(index + 1, index + 4).map((token) => token.text);
    return text === "=>" && depth === 0 && open === "{" && body === ELIDED && close === "}";
  });
  const repaired = withEdits(broken, [...edits, ...arrowsBeforeBodies.map(removal)]);
  return [{ ...repaired, language: "ts", heads: new Map(claims) }];
};

function headAt(tokens: readonly Token[], first: number): Head | undefined {
  const textAt = (index: number): string => tokens[index]?.text ?? "";
  let at = first;
  while (MODIFIERS.has(textAt(at)) && tokens[at + 1]?.isName) at++;
  const isReserved = textAt(at) === "function" && RESERVED.has(textAt(at + 1));
  if (isReserved) at++;
  const pathStart = at;
  while (tokens[at]?.isName && textAt(at + 1) === ".") at += 2;
  const start = tokens[first]?.start;
  const name = tokens[at];
  const isStatement = at === pathStart && !isReserved && KEYWORDS.has(textAt(at));
  if (start === undefined || !name?.isName || isStatement) return undefined;

  const lists: number[] = [];
  let end = textAt(at + 1) === "<" ? afterGroup(tokens, at + 1) : at + 1;
  while (end !== undefined && textAt(end) === "(") {
    lists.push(end);
    end = afterGroup(tokens, end);
  }
  if (end === undefined || lists.length === 0) return undefined;
  const next = tokens[end];
  const hasTypes = lists.some((open) => hasTypedParameter(tokens, open));
  const hasReturnOrBody = next !== undefined && [":", "=>", "{"].includes(next.text) && !next.startsLine;
  if (!hasTypes && !hasReturnOrBody) return undefined;

  const owners = tokens.slice(pathStart, at).filter((token) => token.isName && token.text !== "prototype");
  return {
    range: { start, end: name.end },
    name,
    owner: owners.at(-1)?.text,
    isConstructor: textAt(pathStart - 1) === "new" && pathStart > first,
    edits: resultEdits(tokens, lists, end),
  };
}

/** `f()(a: A): R` becomes `f(): (a: A) => R`, and `f() => R` becomes `f(): R`. */
function resultEdits(tokens: readonly Token[], lists: readonly number[], end: number): Edit[] {
  const curried = lists.slice(1).flatMap((open) => tokens[open] ?? []);
  const edits = curried.map(({ start }, index) => insertion(start, index === 0 ? ": " : " => "));
  const separator = tokens[end];
  const hasReturn = separator?.text === ":" || separator?.text === "=>";
  if (hasReturn) return [...edits, { ...separator, text: curried.length > 0 ? " =>" : ":" }];
  const listEnd = tokens[end - 1]?.end;
  return curried.length > 0 && listEnd ? [...edits, insertion(listEnd, " => unknown")] : edits;
}

function hasTypedParameter(tokens: readonly Token[], open: number): boolean {
  return argumentsAt(tokens, open).some((parameter) => {
    const shape = parameter.map(({ text, isName }) => (isName ? "n" : text)).join("");
    return /^(?:\.\.\.)?(?:n|\{\})\??:/.test(shape);
  });
}
