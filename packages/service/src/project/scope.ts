import type { Candidate } from "./candidate.ts";

/** Narrows a run to some of the selected examples: those that a change affects, or that fail since an earlier commit. */
export interface Scope {
  /** The documents worth looking at; unset, all. */
  documents?: ReadonlySet<string> | undefined;
  /** Asked of each example that is otherwise selected, in the order of the report. */
  wanted: (candidate: Candidate) => boolean;
}
