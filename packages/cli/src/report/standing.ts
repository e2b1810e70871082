import type { Result } from "../model/report.ts";

/** A status as a reader is told it: an example that `--update` put right is no longer a failure. */
export type Standing = Result["status"] | "rewritten";

export function standingOf(result: Result): Standing {
  return result.status === "failed" && result.updated ? "rewritten" : result.status;
}

export function failures(results: readonly Result[]): Result[] {
  return results.filter((result) => standingOf(result) === "failed");
}

export function tally(results: readonly Result[]): Record<Standing, number> {
  const totals = { passed: 0, failed: 0, rewritten: 0, ignored: 0, known: 0 };
  for (const result of results) totals[standingOf(result)]++;
  return totals;
}
