import { piecesOf } from "@tskeptic/code";
import { concat, matchesOf, slice, type Excerpt } from "./excerpt.ts";
import type { Range } from "./lines.ts";

export { applyEdits, insertion, piecesOf, removal, type Edit } from "@tskeptic/code";

/** An Edit that may also put in text from a document. A string stands nowhere in one. */
export interface ExcerptEdit extends Range {
  text: string | Excerpt;
}

/** An excerpt, or a range of it, with edits made. */
export function edited(excerpt: Excerpt, edits: readonly ExcerptEdit[], range?: Range): Excerpt {
  const pieces = piecesOf(range ?? { start: 0, end: excerpt.text.length }, edits);
  return concat(...pieces.map((piece) => ("text" in piece ? piece.text : slice(excerpt, piece))));
}

/** An excerpt with each `find` made into its `text`, one after another. */
export function replaced(excerpt: Excerpt, replacements: readonly { find: string; text: string }[]): Excerpt {
  return replacements.reduce((before, { find, text }) => {
    const found = matchesOf(before.text, new RegExp(find.replace(/\W/g, "\\$&"), "g"));
    return edited(
      before,
      found.map((range) => ({ ...range, text })),
    );
  }, excerpt);
}
