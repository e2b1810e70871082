import { rangeIn, type Excerpt, type SourceRange } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import type { Assumption } from "../../model/assumption.ts";
import type { Note, Source, SuppliedCode } from "../../model/example.ts";
import type { Language } from "../../model/language.ts";
import { spliced, type Splice } from "../code/splice.ts";

/** A stretch of the document that a rule has noted for its own later use. */
export interface Mark extends SourceRange {
  tag: string;
}

/** The tag of a place that gives the example a value of any type. */
export const HAS_ANY_TYPE = "has-any-type";

/** An example on its way to being complete. It is plain data, so that the cache can keep it. */
export interface Draft {
  code: Excerpt;
  language: Language;
  /** What goes before the code. */
  supplied: SuppliedCode[];
  assumed: Assumption[];
  /** All that was supplied is real code. */
  runnable: boolean;
  marks: Mark[];
  /** What a rule found to be wrong, with offsets into the document. */
  faults: Note[];
}

export function draftOf({ example: { code, language } }: Source): Draft {
  return { code, language, supplied: [], assumed: [], runnable: true, marks: [], faults: [] };
}

export function edit(draft: Draft, splices: readonly Splice[]): void {
  draft.code = spliced(draft.code, splices);
}

/** `range` is in the draft's code as it is now. */
export function mark(draft: Draft, tag: string, range: Range): void {
  draft.marks.push({ tag, ...rangeIn(draft.code, range) });
}

export function marksOf(draft: Draft, tag: string): Mark[] {
  return draft.marks.filter((item) => item.tag === tag);
}

/** Whether the compiler would see anything other than it did in the first reading. */
export function isAmended(draft: Draft, { example }: Source): boolean {
  return draft.supplied.length > 0 || draft.code.text !== example.code.text || draft.language !== example.language;
}

/** The draft as an example that can be assembled. */
export function completedSource(source: Source, { code, language, supplied, assumed }: Draft): Source {
  const hasAlternatives = assumed.some(({ kind }) => kind === "alternatives");
  const mixesModules = hasAlternatives || supplied.some((item) => /\brequire\s*\(/.test(item.code.text));
  return { ...source, completion: { code, language, supplied, mixesModules } };
}
