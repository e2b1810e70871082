import type { Result } from "./report.ts";

/**
 * The status that reporters show. An example that `--update` corrected is `rewritten`, and not a failure. Of the
 * failures, `failed` is printed in full, `doubtful` gets a line, and a `fragment` or an `environment` is only counted.
 * One that is `tolerated` is shown as what it is, though it does not fail the run.
 */
export type DisplayStatus = Result["status"] | "rewritten" | "doubtful" | "fragment" | "environment";

export function displayStatusOf(result: Result): DisplayStatus {
  const { status, updated, diagnosis = "mistake", doubt, newPlaceholders, tolerated } = result;
  if (status !== "failed" && !tolerated) return status;
  if (updated) return "rewritten";
  // A new placeholder may be an export that was renamed, so it must not pass unseen.
  if (newPlaceholders) return "failed";
  if (diagnosis !== "mistake") return diagnosis;
  return doubt ? "doubtful" : "failed";
}

/** The results that fail the run. */
export function failedResults(results: readonly Result[]): Result[] {
  return results.filter(({ status, updated }) => status === "failed" && !updated);
}

export function resultsShownAs(results: readonly Result[], ...statuses: DisplayStatus[]): Result[] {
  return results.filter((result) => statuses.includes(displayStatusOf(result)));
}

export function countByStatus(results: readonly Result[]): Record<DisplayStatus, number> {
  const totals = { passed: 0, failed: 0, doubtful: 0, fragment: 0, environment: 0, rewritten: 0, ignored: 0, known: 0 };
  for (const result of results) totals[displayStatusOf(result)]++;
  return totals;
}
