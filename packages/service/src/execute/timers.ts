// An example that sets a timer may wait for seconds, where others take a millisecond.
import type { Candidate } from "../project/candidate.ts";

const TIMER_CALL = /\bset(?:Timeout|Interval)\s*\(/;

export function setsTimer({ example }: Candidate): boolean {
  return TIMER_CALL.test(example.code.text);
}

/** Puts the examples that set timers first, so that the others are checked and run while they wait. */
export function timersFirst(candidates: readonly Candidate[]): Candidate[] {
  return [...candidates.filter(setsTimer), ...candidates.filter((candidate) => !setsTimer(candidate))];
}
