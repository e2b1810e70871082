// Finds, in code that does not parse, the ways in which docs abbreviate a signature.
import type { Range } from "../../base/text/lines.ts";
import { insertAt, type Splice } from "../code/splice.ts";
import { afterGroup, type Token } from "../code/tokens.ts";

/** A signature without the word `function`, such as `Result.map<U>(f: F): U`. */
export interface SignatureHead {
  /** From the first modifier to the end of the name. */
  range: Range;
  name: Token;
  owner: Token | undefined;
  isConstructor: boolean;
  /** What makes the rest of it a function's, where it has `=>` for `:`, or several lists of parameters. */
  splices: Splice[];
}

/** A call that shows which arguments are optional, as in `round(value, precision?)`. */
export interface SynopsisCall {
  callee: Range;
  name: Token;
  isMember: boolean;
  /** The arguments that are a lone name, with any `?`. */
  parameters: (Range & { isOptional: boolean })[];
  /** How many arguments come before the first optional one. */
  required: number;
}

const MODIFIERS = new Set(["public", "static", "async", "new"]);
const KEYWORDS = new Set(
  "if for while switch catch function return await typeof constructor async super import".split(" "),
);

/** A method may have such a name, and docs then show it as `function with(...)`, which does not parse. */
const RESERVED = new Set(
  "with catch finally delete default do try case switch if in for while throw return".split(" "),
);

export function signatureHeads(tokens: readonly Token[]): SignatureHead[] {
  return tokens.flatMap((token, index) => (token.startsLine && token.depth === 0 ? (headAt(tokens, index) ?? []) : []));
}

function headAt(tokens: readonly Token[], first: number): SignatureHead | undefined {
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
    owner: owners.at(-1),
    isConstructor: textAt(pathStart - 1) === "new" && pathStart > first,
    splices: returnSplices(tokens, lists, end),
  };
}

/** `f()(a: A): R` becomes `f(): (a: A) => R`, and `f() => R` becomes `f(): R`. */
function returnSplices(tokens: readonly Token[], lists: readonly number[], end: number): Splice[] {
  const curried = lists.slice(1).flatMap((open) => tokens[open] ?? []);
  const splices = curried.map(({ start }, index) => insertAt(start, index === 0 ? ": " : " => "));
  const separator = tokens[end];
  const hasReturn = separator?.text === ":" || separator?.text === "=>";
  if (hasReturn) return [...splices, { ...separator, text: curried.length > 0 ? " =>" : ":" }];
  const listEnd = tokens[end - 1]?.end;
  return curried.length > 0 && listEnd ? [...splices, insertAt(listEnd, " => unknown")] : splices;
}

function hasTypedParameter(tokens: readonly Token[], open: number): boolean {
  return argumentsAt(tokens, open).some((parameter) => {
    const shape = parameter.map(({ text, isName }) => (isName ? "n" : text)).join("");
    return /^(?:\.\.\.)?(?:n|\{\})\??:/.test(shape);
  });
}

/** The tokens of each argument in the brackets at `open`, less those in deeper brackets. */
function argumentsAt(tokens: readonly Token[], open: number): Token[][] {
  const depth = (tokens[open]?.depth ?? 0) + 1;
  const inside = tokens
    .slice(open + 1, (afterGroup(tokens, open) ?? open) - 1)
    .filter((token) => token.depth === depth);
  const list: Token[][] = [[]];
  for (const token of inside) {
    if (token.text === ",") list.push([]);
    else list.at(-1)?.push(token);
  }
  return list;
}

export function synopsisCalls(tokens: readonly Token[]): SynopsisCall[] {
  return tokens.flatMap((name, index) => {
    if (!name.isName || tokens[index + 1]?.text !== "(" || tokens[index - 1]?.text === "function") return [];
    const list = argumentsAt(tokens, index + 1);
    const required = list.findIndex((argument) => argument.length === 2 && argument[1]?.text === "?");
    const isDeclaration = [":", "{", "=>"].includes(tokens[afterGroup(tokens, index + 1) ?? -1]?.text ?? "");
    if (required < 0 || isDeclaration || hasTypedParameter(tokens, index + 1)) return [];
    let first = index;
    while (tokens[first - 1]?.text === "." && tokens[first - 2]?.isName) first -= 2;
    const isPlain = !["new", ".", "?."].includes(tokens[first - 1]?.text ?? "");
    return {
      callee: { start: isPlain ? (tokens[first] ?? name).start : name.end, end: name.end },
      name,
      isMember: tokens[index - 1]?.text.endsWith(".") ?? false,
      parameters: list.flatMap(parameterOf),
      required,
    };
  });
}

function parameterOf([name, mark, ...rest]: readonly Token[]): SynopsisCall["parameters"] {
  if (!name?.isName || rest.length > 0 || (mark && mark.text !== "?")) return [];
  return [{ start: name.start, end: (mark ?? name).end, isOptional: mark !== undefined }];
}
