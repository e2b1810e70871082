import jsTokens from "js-tokens";
import { excerptOf, matchesOf, pickLines, without, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Line, type Range } from "../../base/text/lines.ts";

const GUTTER = /^[ \t]*\*[ \t]?/;
/** After a star, these show that it is no bullet. */
const TAG_OR_FENCE = /^[ \t]*\*[ \t]*(?:@example\b|```|~~~)/;
/** A character with no width, which authors put inside the marks of a comment so that it does not end theirs. */
const INVISIBLE_ESCAPE = /(?<=\*)[\u200b-\u200d\u2060\ufeff]+(?=\/)|(?<=\/)[\u200b-\u200d\u2060\ufeff]+(?=\*)/g;

/** Markdown takes a line that is indented this far for code. */
export const CODE_INDENT = 4;

export function indentOf({ text }: Line): number {
  return text.search(/[^ \t]|$/);
}

export function isBlank({ text }: Line): boolean {
  return text.trim() === "";
}

export function commonIndent(lines: readonly Line[]): number {
  return lines.reduce((least, line) => (isBlank(line) ? least : Math.min(least, indentOf(line))), Infinity);
}

/** The text of a doc comment, without its delimiters, its gutter of stars, or what escapes its end. */
export function commentText(document: string, { start, end }: Range): Excerpt {
  const isClosed = document.endsWith("*/", end);
  const inside = excerptOf(document, start + "/**".length, isClosed ? end - "*/".length : end);
  const lines = linesOf(inside.text);
  const later = lines.slice(1).filter((line) => !isBlank(line));
  const marginOf = hasGutter(later) ? gutterWidth : marginUpTo(commonIndent(later));
  const written = pickLines(inside, lines, (line, index) => (index === 0 ? indentOf(line) : marginOf(line)));
  const text = without(written, matchesOf(written.text, INVISIBLE_ESCAPE));
  if (!text.text.includes("\\/")) return text;
  const escapes = matchesOf(text.text, /(?<=\*)\\(?=\/)/g).filter((escape) => !isInPattern(text.text, escape.start));
  return without(text, escapes);
}

/** Whether a backslash escapes a slash in a regular expression that goes on after it, and so must stay. */
function isInPattern(text: string, at: number): boolean {
  const lineStart = text.lastIndexOf("\n", at) + 1;
  const [line = ""] = text.slice(lineStart).split("\n", 1);
  let end = 0;
  for (const token of jsTokens(line)) {
    end += token.value.length;
    if (lineStart + end <= at) continue;
    const endsExpression = /^(?:\s*[.,;)\]}]|\s+\/\/|\s*$)/.test(line.slice(end));
    return token.type === "RegularExpressionLiteral" && token.closed && endsExpression;
  }
  return false;
}

/** One star proves nothing: without a gutter, a line may still begin with a bullet or a multiplication. */
function hasGutter(lines: readonly Line[]): boolean {
  const starred = lines.filter((line) => GUTTER.test(line.text));
  const mostAreStarred = starred.length * 2 > lines.length;
  const bothEndsAreStarred = starred[0] === lines[0] && starred.at(-1) === lines.at(-1);
  return mostAreStarred || bothEndsAreStarred || starred.some((line) => TAG_OR_FENCE.test(line.text));
}

function gutterWidth(line: Line): number {
  return GUTTER.exec(line.text)?.[0].length ?? (isBlank(line) ? line.text.length : 0);
}

/** Gives each line's indentation, but no more than `limit`. */
export function marginUpTo(limit: number): (line: Line) => number {
  return (line) => Math.min(limit, indentOf(line));
}
