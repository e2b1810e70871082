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

const COMMENT_OR_STRING = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
/** A name before the mark that begins its parameters, type or value; or a property that is assigned to. */
const DECLARED_NAME = /(?<![.\w$])[\w$]+(?=[?!]?\s*[(<:=])|(?<=\.)[\w$]+(?=\s*=[^=])/g;

/** Code with a space for each comment and each quoted string. It goes by the text, and needs no parser. */
function withoutCommentsAndStrings(code: string): string {
  return code.replace(COMMENT_OR_STRING, " ");
}

/** The names that some code seems to declare, members included. It goes by the text, and not by types. */
export function declaredNamesIn(code: string): Set<string> {
  return new Set(withoutCommentsAndStrings(code).match(DECLARED_NAME));
}
