import { concat, excerptOf, type Excerpt } from "../base/text/excerpt.ts";
import { linesOf, type Range } from "../base/text/lines.ts";
import { BARE_MARKER, markerOf, type Marker } from "./markers.ts";

/** A comment that may state a result: a block comment, or a `//` comment with the unmarked ones directly below it. */
export interface Paragraph {
  marker: Marker;
  /** The variable that the marker names. */
  variable: string | undefined;
  comment: Range;
  /** What follows the marker on its line. */
  first: Range;
  /** The lines below, less their slashes or their margin. */
  continuation: Range[];
}

export function paragraphsOf(code: string, comments: readonly Range[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  for (const comment of comments) {
    // A doc comment describes what follows it.
    if (code.startsWith("/**", comment.start)) continue;
    const isLine = isLineComment(code, comment);
    const lines = isLine ? [{ start: comment.start + "//".length, end: comment.end }] : linesOfBlock(code, comment);
    const opening = lines.findIndex(({ start, end }) => code.slice(start, end).trim() !== "");
    const [line = comment, ...continuation] = lines.slice(Math.max(0, opening));
    const words = code.slice(line.start, line.end).trimStart();
    const marker = markerOf(words);
    const previous = paragraphs.at(-1);
    // Any text may have been printed at a prompt, a marker too.
    const mayContinue = isLine && (marker === BARE_MARKER || previous?.marker.isAnswer === true);
    if (mayContinue && previous && isDirectlyBelow(code, previous, comment)) {
      previous.continuation.push(line);
      continue;
    }
    const match = marker.pattern.exec(words);
    const first = { start: line.end - words.length + (match?.[0].length ?? 0), end: line.end };
    paragraphs.push({ marker, variable: match?.groups?.variable, comment, first, continuation });
  }
  return paragraphs;
}

/** The lines between a block comment's delimiters, less the margin that those below the first share. */
function linesOfBlock(code: string, comment: Range): Range[] {
  const offset = comment.start + "/*".length;
  const lines = linesOf(code.slice(offset, comment.end - "*/".length).trimEnd());
  const filled = lines.slice(1).filter(({ text }) => text.trim() !== "");
  const hasGutter = filled.every(({ text }) => /^\s*\*(?!\S)/.test(text));
  const widths = filled.map(({ text }) => (hasGutter ? text.indexOf("*") + "* ".length : text.search(/\S/)));
  const margin = widths.reduce((least, width) => Math.min(least, width), Infinity);
  return lines.map(({ start, end }, index) => ({
    start: offset + (index === 0 ? start : Math.min(start + margin, end)),
    end: offset + end,
  }));
}

/** Groups paragraphs that list results: each is on a line of its own, below another with the same marker. */
export function listsOf(code: string, paragraphs: readonly Paragraph[]): Paragraph[][] {
  const lists: Paragraph[][] = [];
  for (const paragraph of paragraphs) {
    const { marker, variable, comment } = paragraph;
    const list = lists.at(-1) ?? [];
    const previous = list.at(-1);
    const isAlike = previous?.marker === marker && marker.means === "value" && variable === undefined;
    const continuesList = isAlike && beginsLine(code, previous.comment) && isDirectlyBelow(code, previous, comment);
    if (continuesList && isLineComment(code, comment)) list.push(paragraph);
    else lists.push([paragraph]);
  }
  return lists;
}

/** The first paragraph of a list, with what the others state as its further lines. */
export function joined([first, ...others]: readonly Paragraph[]): Paragraph {
  if (!first) throw new Error("A list of results cannot be empty.");
  const lines = others.flatMap((other) => [other.first, ...other.continuation]);
  return { ...first, continuation: [...first.continuation, ...lines] };
}

export function beginsLine(code: string, { start }: Range): boolean {
  return code.slice(code.lastIndexOf("\n", start) + 1, start).trim() === "";
}

/** Where a paragraph's last comment ends. */
export function endOf({ comment, continuation }: Paragraph): number {
  return Math.max(comment.end, continuation.at(-1)?.end ?? 0);
}

export function firstLineOf(code: string, { first }: Paragraph): string {
  return code.slice(first.start, first.end).trim();
}

/** The text of a paragraph, less the marker and the slashes. Each further line has a margin, as one has after `//`. */
export function contentOf(code: string, { comment, first, continuation }: Paragraph): Excerpt {
  const lineBreak = isLineComment(code, comment) ? "\n" : "\n ";
  const further = continuation.flatMap(({ start, end }) => [lineBreak, excerptOf(code, start, end)]);
  return concat(excerptOf(code, first.start, first.end), ...further);
}

export function isLineComment(code: string, { start }: Range): boolean {
  return code.startsWith("//", start);
}

/** Whether `next` stands alone on the line below a paragraph of `//` comments. */
function isDirectlyBelow(code: string, paragraph: Paragraph, next: Range): boolean {
  return isLineComment(code, paragraph.comment) && /^\n[ \t]*$/.test(code.slice(endOf(paragraph), next.start));
}
