import type { Unit } from "@tskeptic/core";
import type { Verdict } from "../model/verdict.ts";
import type { Candidate } from "./candidate.ts";

/** How `--watch` or `--against` narrows a run, and learns from it. */
export interface Rerun {
  /** The run is at an earlier commit, and its verdicts will be the baseline. */
  isEarlier?: boolean;
  /** The documents worth looking at; unset, all. */
  documents?: ReadonlySet<string>;
  /** Asked of each example that is otherwise selected, in the order of the report. */
  wanted(candidate: Candidate): boolean;
  tested(candidate: Candidate, unit: Unit | undefined, verdict: Verdict, failed: boolean): void;
}
