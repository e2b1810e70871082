// An example that sets a timer may wait for seconds, where others take a millisecond.
import type { Memo } from "@tskeptic/core";
import type { Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";

const TIMER_CALL = /\bset(?:Timeout|Interval)\s*\(/;
const SLOW_MS = 300;

const keyOf = ({ path, example }: Candidate): string[] => ["slow", path, example.code.text];

export function setsTimer({ example }: Candidate): boolean {
  return TIMER_CALL.test(example.code.text);
}

/** Puts first the examples that set timers or were slow before, so that the others are tested while they wait. */
export function slowFirst(candidates: readonly Candidate[], kept: Memo): Candidate[] {
  const wasSlow = (candidate: Candidate): boolean => !kept.isEmpty && kept.recall(keyOf(candidate)) === true;
  const slow = new Set(candidates.filter((candidate) => setsTimer(candidate) || wasSlow(candidate)));
  return [...slow, ...candidates.filter((candidate) => !slow.has(candidate))];
}

/** Tells the next run of an example that has just been slow. Its library may be what sets the timer. */
export function noteIfSlow(candidate: Candidate, { duration = 0, cached }: Verdict, kept: Memo): void {
  if (cached || duration < SLOW_MS) return;
  if (kept.recall(keyOf(candidate))) kept.renew(keyOf(candidate));
  else kept.replace(keyOf(candidate), true);
}
