import { byPlace, failedResults } from "@tskeptic/service";
import type { Fix, Report, ReporterContext } from "tskeptic/service";
import type { TextLayout } from "../text/layout.ts";
import { oneLine } from "../text/printable.ts";
import { commandLine } from "../text/rerun-command.ts";
import { formatPlace, indent, pluralize } from "../text/wording.ts";

/** What `--fix` did. */
export function mendedSection({ mended }: Report, { palette }: TextLayout): string[] {
  if (!mended) return [];
  const { fixes, files, diff } = mended;
  if (fixes.length === 0) return [palette.bold("There is no safe fix to make.")];
  const verb = diff === undefined ? "Made" : "--fix would make";
  const heading = `${verb} ${pluralize(fixes.length, "fix", "fixes")}, in ${pluralize(files.length, "file")}`;
  const lines = fixes.toSorted(byPlace).map((fix) => `${palette.dim(formatPlace(fix))} ${oneLine(fix.title)}`);
  return [palette.bold(heading), ...indent(lines)];
}

/** What `--fix` would do. One fix may uncover another, so it may do more. */
export function fixableSection(report: Report, { palette }: TextLayout, context: ReporterContext): string[] {
  const hasSafeFix = ({ fixes = [] }: { fixes?: Fix[] }): boolean => fixes.some(({ safe }) => safe);
  const mistakes = failedResults(report.examples).flatMap(({ problems }) => problems.filter(hasSafeFix)).length;
  const warnings = report.warnings.filter(hasSafeFix).length;
  if (report.mended || mistakes + warnings === 0) return [];
  const counts = [mistakes > 0 && pluralize(mistakes, "mistake"), warnings > 0 && pluralize(warnings, "lint")];
  const command = commandLine([...context.rerun, ...(context.selection ?? []), "--fix"]);
  return [
    `--fix would mend ${counts.filter(Boolean).join(" and ")} (--dry-run shows how):`,
    `  ${palette.cyan(command)}`,
  ];
}
