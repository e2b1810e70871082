import type { Report } from "../../model/report.ts";
import type { ReporterContext } from "../../model/reporter.ts";
import { describeNothingFound, foundNothing } from "../run-faults.ts";
import { tally } from "../standing.ts";
import { oneLine } from "../text/printable.ts";
import type { View } from "../text/view.ts";
import { alignColumns } from "../text/width.ts";
import { count } from "../text/wording.ts";

export function packagesSection({ packages, examples }: Report, { palette }: View): string[] {
  if (packages.length < 2) return [];
  const totals = packages.map((total) => {
    const { rewritten } = tally(examples.filter((result) => result.package === total.name));
    return { ...total, rewritten, failed: total.failed - rewritten };
  });
  const headings = (["passed", "failed", "rewritten", "ignored", "known"] as const).filter(
    (heading) => heading === "passed" || heading === "failed" || totals.some((total) => total[heading] > 0),
  );
  const [head = "", ...rows] = alignColumns([
    ["Package", ...headings],
    ...totals.map((total) => [oneLine(total.name), ...headings.map((heading) => String(total[heading]))]),
  ]).map((cells) => cells.join("  "));
  return [palette.bold(head), ...rows.map((row, index) => (totals[index]?.failed ? palette.red(row) : row))];
}

/** The last line of the report. */
export function summarySection(report: Report, { palette }: View, context: ReporterContext): string[] {
  if (foundNothing(report)) {
    const message = describeNothingFound(report);
    return [report.ok ? message : `${palette.red(message)} If that is expected, use --pass-with-no-tests.`];
  }
  const verdict = palette.bold(report.ok ? palette.green("ok:") : palette.red("FAILED:"));
  const facts = [counts(report), notRun(report), statedResults(report, context)].filter(Boolean).join("; ");
  const compilers = report.compilers.map(({ name, version }) => `${name} TypeScript ${oneLine(version)}`);
  return [`${verdict} ${facts} ${palette.dim(`(${[...compilers, duration(report.timings.total)].join(", ")})`)}`];
}

function counts({ summary, examples, warnings, bailed = 0 }: Report): string {
  const { rewritten } = tally(examples);
  const denied = warnings.filter((warning) => warning.denied).length;
  const allowed = warnings.length - denied;
  const unlessNone = (amount: number, text: string): string[] => (amount > 0 ? [text] : []);
  return [
    `${summary.passed} passed`,
    `${summary.failed - rewritten} failed`,
    ...unlessNone(rewritten, `${rewritten} rewritten`),
    ...unlessNone(summary.ignored, `${summary.ignored} ignored`),
    ...unlessNone(summary.known, `${summary.known} known`),
    ...unlessNone(summary.filtered, `${summary.filtered} filtered out`),
    ...unlessNone(bailed, `${bailed} untested after --bail`),
    ...unlessNone(allowed, count(allowed, "warning")),
    ...unlessNone(denied, count(denied, "denied warning")),
  ].join(", ");
}

function notRun({ examples }: Report): string {
  const amount = examples.filter(({ checkedOnly }) => checkedOnly).length;
  return amount > 0 ? `${amount} only type-checked` : "";
}

function statedResults({ statements: { checked, unchecked } }: Report, { showUnchecked }: ReporterContext): string {
  const text = `${count(checked, "stated result")} checked`;
  if (unchecked.length === 0) return checked === 0 ? "" : text;
  return `${text}, ${unchecked.length} unchecked${showUnchecked ? "" : " (--show-unchecked)"}`;
}

function duration(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(milliseconds < 10_000 ? 2 : 1)}s`;
}
