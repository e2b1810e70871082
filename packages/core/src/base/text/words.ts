import { matchesOf } from "./excerpt.ts";
import type { Range } from "./lines.ts";

/** Where an identifier stands in a text as a whole word. */
export function placesOfWord(word: string, text: string): Range[] {
  if (!text.includes(word)) return [];
  return matchesOf(text, /[\p{ID_Continue}$]+/gu).filter(({ start, end }) => text.slice(start, end) === word);
}

/** Each run of identifier characters in a text. It includes every name in some code, and needs no parser. */
export function wordsOf(text: string): Set<string> {
  return new Set(text.match(/[\p{ID_Continue}$]+/gu));
}
