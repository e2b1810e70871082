// JavaScript's tokens, for telling a site's syntax from a string that only quotes it. The code need not parse.
import jsTokens from "js-tokens";
import type { Range } from "../../base/text/lines.ts";
import { isTrivia } from "../../base/text/words.ts";

export interface Token extends Range {
  type: string;
  value: string;
  /** A string or a template that has its end. An apostrophe in JSX's text begins one that has none. */
  isString: boolean;
}

/** The tokens in a range of some text, less white space and comments. */
export function* tokensIn(text: string, { start, end }: Range, jsx: boolean = false): Generator<Token> {
  const code = text.slice(start, end);
  let at = start;
  for (const token of jsx ? jsTokens(code, { jsx }) : jsTokens(code)) {
    const { type, value } = token;
    const isString = /String|Template/.test(type) && (!("closed" in token) || token.closed);
    if (!isTrivia(token)) yield { type, value, isString, start: at, end: at + value.length };
    at += value.length;
  }
}

/** The matches of a pattern that do not begin inside a string. */
export function matchesOutsideStrings(code: string, pattern: RegExp): RegExpExecArray[] {
  const matches = [...code.matchAll(pattern)];
  if (matches.length === 0) return [];
  const strings = [...tokensIn(code, { start: 0, end: code.length })].filter(({ isString }) => isString);
  return matches.filter(({ index }) => !strings.some(({ start, end }) => start < index && index < end));
}
