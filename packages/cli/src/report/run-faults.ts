import type { Coverage, Report } from "../model/report.ts";
import { failures } from "./standing.ts";
import { percentage } from "./text/wording.ts";

/** A reason for a run to fail that belongs to no place in a document. */
export interface RunFault {
  name: string;
  message: string;
}

export function foundNothing(report: Report): boolean {
  return (report.listed ?? report.examples).length === 0 && !report.bailed;
}

export function describeNothingFound({ summary: { filtered } }: Report): string {
  return filtered > 0 ? `No examples found: ${filtered} filtered out.` : "No examples found.";
}

export function describeMinimum({ total }: Coverage, { percent, met }: NonNullable<Coverage["minimum"]>): string {
  const share = percentage(total.withExample, total.exports);
  return `${share} of exports have an example, which ${met ? "meets" : "is below"} the minimum of ${percent}%.`;
}

/** With the failed examples and the denied warnings, these account for every run that is not `ok`. */
export function runFaults(report: Report): RunFault[] {
  if (report.ok) return [];
  const { coverage } = report;
  const faults: RunFault[] = [];
  if (foundNothing(report)) faults.push({ name: "examples found", message: describeNothingFound(report) });
  if (coverage?.minimum?.met === false) {
    faults.push({ name: "example coverage", message: describeMinimum(coverage, coverage.minimum) });
  }
  const explained = faults.length > 0 || failures(report.examples).length > 0 || report.warnings.some((w) => w.denied);
  return explained ? faults : [{ name: "doctest", message: "The run failed. The default reporter says why." }];
}
