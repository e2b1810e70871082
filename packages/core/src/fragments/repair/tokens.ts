// Tokens, for code that does not parse.
import jsTokens from "js-tokens";
import type { Range } from "../../base/text/lines.ts";
import { isTrivia } from "../../base/text/words.ts";
import type { Language } from "../../model/language.ts";

export interface Token extends Range {
  text: string;
  isName: boolean;
  /** How many brackets are open around it. A bracket is outside itself. */
  depth: number;
  startsLine: boolean;
}

export const CLOSER_OF: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
/** These may stand before brackets, and name no function. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  "if for while switch catch function return await typeof constructor async super import".split(" "),
);
const OPENERS = new Set(Object.keys(CLOSER_OF));
const CLOSERS = new Set(Object.values(CLOSER_OF));

/** The tokens of some code, without white space and comments. */
export function tokensOf(code: string, language: Language): Token[] {
  const tokens: Token[] = [];
  let end = 0;
  let depth = 0;
  let startsLine = true;
  for (const { type, value: text } of language.endsWith("ts") ? jsTokens(code) : jsTokens(code, { jsx: true })) {
    end += text.length;
    if (type === "LineTerminatorSequence") startsLine = true;
    if (isTrivia({ type })) continue;
    if (CLOSERS.has(text)) depth--;
    tokens.push({ start: end - text.length, end, text, isName: type === "IdentifierName", depth, startsLine });
    if (OPENERS.has(text)) depth++;
    startsLine = false;
  }
  return tokens;
}

/** The index just past the bracket that closes the one at `open`, which may be a `<`; `undefined` if none does. */
export function afterGroup(tokens: readonly Token[], open: number): number | undefined {
  const isAngle = tokens[open]?.text === "<";
  const depth = tokens[open]?.depth;
  let angles = 0;
  for (let index = open; index < tokens.length; index++) {
    const token = tokens[index];
    if (!token || token.depth !== depth) continue;
    if (/^<+$/.test(token.text)) angles += token.text.length;
    if (/^>+$/.test(token.text)) angles -= token.text.length;
    if (isAngle ? angles === 0 : CLOSERS.has(token.text)) return index + 1;
  }
  return undefined;
}

/** The pairs of braces that begin a line outside all brackets and follow no operator, each with its opener's index. */
export function leadingBraces(tokens: readonly Token[]): (Range & { index: number })[] {
  return tokens.flatMap(({ text, depth, startsLine, start }, index) => {
    const leads = text === "{" && depth === 0 && startsLine && !/^[=,:(]|=>/.test(tokens[index - 1]?.text ?? "");
    const close = leads ? tokens[(afterGroup(tokens, index) ?? 0) - 1] : undefined;
    return close ? { start, end: close.end, index } : [];
  });
}

/** The brackets that are still open at the end, outermost first. */
export function unclosedIn(tokens: readonly Token[]): Token[] {
  const open: Token[] = [];
  for (const token of tokens) {
    if (OPENERS.has(token.text)) open.push(token);
    else if (CLOSERS.has(token.text)) open.pop();
  }
  return open;
}

/** The tokens of each argument in the brackets at `open`, less those in deeper brackets. */
export function argumentsAt(tokens: readonly Token[], open: number): Token[][] {
  const depth = (tokens[open]?.depth ?? 0) + 1;
  const inside = tokens.slice(open + 1, (afterGroup(tokens, open) ?? open + 2) - 1);
  const list: Token[][] = [[]];
  for (const token of inside.filter((item) => item.depth === depth)) {
    if (token.text === ",") list.push([]);
    else list.at(-1)?.push(token);
  }
  return list;
}
