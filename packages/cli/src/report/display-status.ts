import type { Result } from "../model/report.ts";

/**
 * The status that reporters show. An example that `--update` corrected is `rewritten`, and not a failure. A `fragment`
 * and an `environment` are failures that are only counted; `failed` is one that someone must look at.
 */
export type DisplayStatus = Result["status"] | "rewritten" | "fragment" | "environment";

export function displayStatusOf({ status, updated, diagnosis = "mistake", newPlaceholders }: Result): DisplayStatus {
  if (status !== "failed") return status;
  if (updated) return "rewritten";
  // A new placeholder may be an export that was renamed, so it must not pass unseen.
  return diagnosis === "mistake" || newPlaceholders ? "failed" : diagnosis;
}

/** The results that fail the run. */
export function failedResults(results: readonly Result[]): Result[] {
  return results.filter(({ status, updated }) => status === "failed" && !updated);
}

/** The failures that are printed in full. */
export function shownResults(results: readonly Result[], showFragments: boolean = false): Result[] {
  return failedResults(results).filter((result) => showFragments || displayStatusOf(result) === "failed");
}

export function countByStatus(results: readonly Result[]): Record<DisplayStatus, number> {
  const totals = { passed: 0, failed: 0, fragment: 0, environment: 0, rewritten: 0, ignored: 0, known: 0 };
  for (const result of results) totals[displayStatusOf(result)]++;
  return totals;
}
