// Edits to an excerpt. Text that is put in has no span, so it stands nowhere in the document.
import { concat, pick, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";

/** Puts `text` in place of a range. */
export interface Splice extends Range {
  text: string | Excerpt;
}

export function insertAt(at: number, text: Splice["text"]): Splice {
  return { start: at, end: at, text };
}

/** One range of an excerpt. */
export function slice(excerpt: Excerpt, range: Range): Excerpt {
  return pick(excerpt, [range]);
}

/** A range of an excerpt, with the splices that fall in it made. Of two that overlap, the first is made. */
export function spliced(excerpt: Excerpt, splices: readonly Splice[], range?: Range): Excerpt {
  const { start, end } = range ?? { start: 0, end: excerpt.text.length };
  const pieces: (string | Excerpt)[] = [];
  let at = start;
  for (const splice of splices.toSorted((a, b) => a.start - b.start)) {
    if (splice.start < at || splice.end > end) continue;
    pieces.push(slice(excerpt, { start: at, end: splice.start }), splice.text);
    at = splice.end;
  }
  return concat(...pieces, slice(excerpt, { start: at, end }));
}
