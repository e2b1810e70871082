import { concat, slice, type Excerpt } from "./excerpt.ts";
import type { Range } from "./lines.ts";

/** Puts generated text in place of a range of some code. */
export interface Edit extends Range {
  text: string;
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function removal({ start, end }: Range): Edit {
  return { start, end, text: "" };
}

/** The edits within a range, in order. Of two that overlap, the one that begins first, or is listed first, is kept. */
export function editsWithin<E extends Edit>(edits: readonly E[], { start, end }: Range): E[] {
  let at = start;
  return edits
    .toSorted((a, b) => a.start - b.start)
    .filter((edit) => {
      const fits = edit.start >= at && edit.end <= end;
      if (fits) at = edit.end;
      return fits;
    });
}

/** An excerpt, or a range of it, with edits made. What they put in stands nowhere in the document. */
export function edited(excerpt: Excerpt, edits: readonly Edit[], range?: Range): Excerpt {
  const { start, end } = range ?? { start: 0, end: excerpt.text.length };
  const made = editsWithin(edits, { start, end });
  const pieces = made.flatMap((edit, index) => [
    slice(excerpt, { start: made[index - 1]?.end ?? start, end: edit.start }),
    edit.text,
  ]);
  return concat(...pieces, slice(excerpt, { start: made.at(-1)?.end ?? start, end }));
}
