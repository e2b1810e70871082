import type { BaselineChanges, Report } from "../../model/report.ts";
import { oneLine } from "../text/printable.ts";
import type { TextLayout } from "../text/layout.ts";
import { pluralize, indent } from "../text/wording.ts";

export function rewrittenSection({ updated = [] }: Report, { palette }: TextLayout): string[] {
  if (updated.length === 0) return [];
  return [palette.bold(`Rewrote ${pluralize(updated.length, "file")}`), ...indent(updated.map(oneLine))];
}

export function baselineSection({ baseline }: Report, { palette }: TextLayout): string[] {
  if (!baseline) return [];
  const { fixed, gone, recorded } = baseline;
  const file = oneLine(baseline.file);
  const list = (label: string, entries: BaselineChanges["fixed"]): string[] =>
    entries.map(({ name }) => `  ${label} ${oneLine(name)}`);
  const changes = [...list(palette.green("fixed"), fixed), ...list(palette.yellow("gone "), gone)];

  if (recorded !== undefined) {
    return [palette.bold(`Recorded ${pluralize(recorded, "known failure")} in ${file}`), ...changes];
  }
  if (changes.length === 0) return [];
  return [
    palette.bold(`${file} has ${pluralize(changes.length, "stale entry", "stale entries")}`),
    ...changes,
    `Run with --accept to remove ${changes.length === 1 ? "it" : "them"}.`,
  ];
}
