import type { Cause, Report } from "../../model/report.ts";
import { failedResults } from "../display-status.ts";
import type { TextLayout } from "../text/layout.ts";

/** Fewer failures than this can be read one by one. */
const MIN_FAILURES = 10;

const ADVICE: Record<Cause, { label: string; step: string }> = {
  "undefined-name": { label: "undefined name", step: "declare it on a hidden `# ` line, or use `continue`" },
  "missing-module": { label: "module not installed", step: "install it, or mark the example `ignore`" },
  syntax: { label: "does not parse", step: "mark a fragment `ignore`, or label it `text`" },
  "type-error": { label: "type error", step: "fix it, or mark it `compile_fail` if it is meant" },
  threw: { label: "threw", step: "fix it, or mark it `should_throw` or `no_run`" },
  "wrong-value": { label: "wrong value", step: "if the code is right, run with --update" },
  other: { label: "other", step: "see each message above" },
};

/** Counts each failed example once, under the cause of its first problem. */
export function causesSection(report: Report, { palette }: TextLayout): string[] {
  const failed = failedResults(report.examples);
  if (failed.length < MIN_FAILURES) return [];

  const counts = new Map<Cause, number>();
  for (const { problems } of failed) {
    const cause = problems[0]?.cause ?? "other";
    counts.set(cause, (counts.get(cause) ?? 0) + 1);
  }
  const digits = String(Math.max(...counts.values())).length;
  const labelWidth = Math.max(...[...counts.keys()].map((cause) => ADVICE[cause].label.length));
  const rows = [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([cause, amount]) => {
      const { label, step } = ADVICE[cause];
      return `  ${palette.red(String(amount).padStart(digits))} ${label.padEnd(labelWidth)}  ${step}`;
    });

  const lines = [palette.bold("Failures by cause"), ...rows];
  const updatedBaseline = report.baseline?.recorded !== undefined;
  if (!updatedBaseline) lines.push("To accept these for now and fail only on new ones, run with --update-baseline.");
  return lines;
}
