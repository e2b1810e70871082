import type { Result } from "../model/report.ts";

/** The status that reporters show. An example that `--update` corrected is `rewritten`, and not a failure. */
export type DisplayStatus = Result["status"] | "rewritten";

export function displayStatusOf(result: Result): DisplayStatus {
  return result.status === "failed" && result.updated ? "rewritten" : result.status;
}

/** The results that fail the run. */
export function failedResults(results: readonly Result[]): Result[] {
  return results.filter((result) => displayStatusOf(result) === "failed");
}

export function countByStatus(results: readonly Result[]): Record<DisplayStatus, number> {
  const totals = { passed: 0, failed: 0, rewritten: 0, ignored: 0, known: 0 };
  for (const result of results) totals[displayStatusOf(result)]++;
  return totals;
}
