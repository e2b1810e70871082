import { excerptOf, pick, type Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import { BARE_MARKER, markerOf, type Marker } from "./markers.ts";

/** A comment that may state a result, with the unmarked `//` lines directly below it. */
export interface Paragraph {
  marker: Marker;
  /** The variable that the marker names. */
  variable: string | undefined;
  comment: Range;
  /** Where the marker ends. */
  contentStart: number;
  /** The lines below, less their slashes. */
  continuation: Range[];
}

export function paragraphsOf(code: string, comments: readonly Range[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  for (const comment of comments) {
    const text = code.slice(comment.start, comment.end);
    const ownMarker = markerOf(text);
    if (!ownMarker && !isLineComment(code, comment)) continue;
    const previous = paragraphs.at(-1);
    if (!ownMarker && previous && isDirectlyBelow(code, previous, comment)) {
      previous.continuation.push({ start: comment.start + "//".length, end: comment.end });
      continue;
    }
    const marker = ownMarker ?? BARE_MARKER;
    const match = marker.pattern.exec(text);
    const contentStart = comment.start + (match?.[0].length ?? 0);
    paragraphs.push({ marker, variable: match?.groups?.variable, comment, contentStart, continuation: [] });
  }
  return paragraphs;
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
    if (continuesList) list.push(paragraph);
    else lists.push([paragraph]);
  }
  return lists;
}

/** One paragraph whose further lines are what the others state. */
export function joined(first: Paragraph, others: readonly Paragraph[]): Paragraph {
  const lines = others.flatMap(({ contentStart, comment, continuation }) => [
    { start: contentStart, end: comment.end },
    ...continuation,
  ]);
  return { ...first, continuation: [...first.continuation, ...lines] };
}

export function beginsLine(code: string, { start }: Range): boolean {
  return code.slice(code.lastIndexOf("\n", start) + 1, start).trim() === "";
}

export function firstLineOf(code: string, { comment, contentStart }: Paragraph): string {
  const end = isLineComment(code, comment) ? comment.end : comment.end - "*/".length;
  return code.slice(contentStart, end).trim();
}

/** The text of a paragraph with its line ends, less the marker and the slashes. */
export function contentOf(code: string, { comment, contentStart, continuation }: Paragraph): Excerpt {
  const lines = [{ start: contentStart, end: comment.end }, ...continuation];
  const withLineEnds = lines.map(({ start, end }) => ({ start, end: end + 1 }));
  return pick(excerptOf(code), withLineEnds);
}

function isLineComment(code: string, { start }: Range): boolean {
  return code.startsWith("//", start);
}

/** Whether `next` stands alone on the line below a paragraph of `//` comments. */
function isDirectlyBelow(code: string, { comment, continuation }: Paragraph, next: Range): boolean {
  const last = continuation.at(-1) ?? comment;
  return isLineComment(code, comment) && /^\n[ \t]*$/.test(code.slice(last.end, next.start));
}
