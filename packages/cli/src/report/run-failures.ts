import { failedResults } from "@tskeptic/service";
import type { Coverage, Report } from "tskeptic/service";
import { percentage, pluralize } from "./text/wording.ts";

/** A reason for a run to fail that belongs to no place in a document. */
interface RunFailure {
  name: string;
  message: string;
}

export function foundNothing(report: Report): boolean {
  return (report.listed ?? report.examples).length === 0 && !report.bailed;
}

export function describeNothingFound({ summary: { filtered }, changed, ok }: Report): string {
  if (changed && ok) {
    return `No example is affected: ${pluralize(changed.files, "file")} changed since ${changed.since}.`;
  }
  return filtered > 0 ? `No examples found: ${filtered} filtered out.` : "No examples found.";
}

export function describeMinimum({ total }: Coverage, { percent, met }: NonNullable<Coverage["minimum"]>): string {
  const share = percentage(total.withExample, total.exports);
  return `${share} of exports have an example, which ${met ? "meets" : "is below"} the minimum of ${percent}%.`;
}

/** With the failed examples and the denied warnings, these account for every run that is not `ok`. */
export function runFailures(report: Report): RunFailure[] {
  if (report.ok) return [];
  const { coverage } = report;
  const failures: RunFailure[] = [];
  if (foundNothing(report)) failures.push({ name: "examples found", message: describeNothingFound(report) });
  if (coverage?.minimum?.met === false) {
    failures.push({ name: "example coverage", message: describeMinimum(coverage, coverage.minimum) });
  }
  if (failures.length > 0) return failures;

  const explainedElsewhere = failedResults(report.examples).length > 0 || report.warnings.some(({ denied }) => denied);
  return explainedElsewhere ? [] : [{ name: "doctest", message: "The run failed. The default reporter says why." }];
}
