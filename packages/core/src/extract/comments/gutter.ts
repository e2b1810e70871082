import { excerptOf, matchesOf, pickLines, without, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Line, type Range } from "../../base/text/lines.ts";

const GUTTER = /^[ \t]*\*[ \t]?/;

export function indentOf({ text }: Line): number {
  return /^[ \t]*/.exec(text)![0].length;
}

export function isBlank({ text }: Line): boolean {
  return text.trim() === "";
}

export function commonIndent(lines: readonly Line[]): number {
  return lines.reduce((least, line) => (isBlank(line) ? least : Math.min(least, indentOf(line))), Infinity);
}

/** The text of a doc comment, less its marks, its gutter, and the backslash that keeps a comment's end from it. */
export function commentText(document: string, { start, end }: Range): Excerpt {
  const inside = excerptOf(document, start + "/**".length, document.endsWith("*/", end) ? end - "*/".length : end);
  const lines = linesOf(inside.text);
  const later = lines.slice(1).filter((line) => !isBlank(line));
  // Without a gutter, a line may still begin with a bullet or a multiplication.
  const starred = later.filter((line) => GUTTER.test(line.text));
  const gutter = starred.length * 2 > later.length || (starred[0] === later[0] && starred.at(-1) === later.at(-1));
  const indent = commonIndent(later);
  const text = pickLines(inside, lines, (line, index) => {
    if (index === 0) return indentOf(line);
    if (!gutter) return Math.min(indent, indentOf(line));
    return GUTTER.exec(line.text)?.[0].length ?? (isBlank(line) ? line.text.length : 0);
  });
  return text.text.includes("\\/") ? without(text, matchesOf(text.text, /(?<=\*)\\(?=\/)/g)) : text;
}
