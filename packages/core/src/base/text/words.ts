import jsTokens from "js-tokens";
import { matchesOf } from "./excerpt.ts";
import type { Range } from "./lines.ts";

/** Whether one of js-tokens' tokens is white space or a comment. */
export function isTrivia({ type }: { type: string }): boolean {
  return /WhiteSpace|LineTerminator|Comment/.test(type);
}

/** The doc comments in some source, as far as a pattern tells. */
export function docCommentsIn(source: string): string[] {
  return source.match(/\/\*\*[^]*?\*\//g) ?? [];
}

/** Where an identifier stands in some code as a whole word, but for its doc comments. */
export function placesOfWord(word: string, code: string): Range[] {
  if (!hasWord(word, code)) return [];
  const tokens = [...jsTokens(code)].map(({ value }) => (value.startsWith("/**") ? " ".repeat(value.length) : value));
  const text = tokens.join("");
  return matchesOf(text, /[\p{ID_Continue}$]+/gu).filter(({ start, end }) => text.slice(start, end) === word);
}

/** Whether an identifier stands in a text as a whole word. */
export function hasWord(word: string, text: string): boolean {
  const isInWord = (at: number): boolean => /[\p{ID_Continue}$]/u.test(text.charAt(at));
  for (let at = text.indexOf(word); at >= 0 && word !== ""; at = text.indexOf(word, at + 1)) {
    if (!isInWord(at - 1) && !isInWord(at + word.length)) return true;
  }
  return false;
}

/** Each run of identifier characters in a text. It includes every name in some code, and needs no parser. */
export function wordsOf(text: string): Set<string> {
  return new Set(text.match(/[\p{ID_Continue}$]+/gu));
}
