import type { CoverageCounts, Report } from "tskeptic/service";
import { describeMinimum } from "../run-failures.ts";
import { oneLine } from "../text/printable.ts";
import type { TextLayout } from "../text/layout.ts";
import { alignColumns, clip } from "../text/width.ts";
import { percentage } from "../text/wording.ts";

/** What the borders and the figures take of a row, with counts of up to four digits. */
const FIGURES_WIDTH = 44;
const MIN_PATH_WIDTH = 20;

export function coverageSection({ coverage }: Report, { palette, columns }: TextLayout): string[] {
  if (!coverage) return [];
  const room = Math.max(MIN_PATH_WIDTH, columns - FIGURES_WIDTH);
  const cells = alignColumns([
    ["File", "Exports", "Documented", "Examples"],
    ...coverage.files.map((counts) => row(clip(oneLine(counts.file), room, "end"), counts)),
    row("Total", coverage.total),
  ]);
  const lines = cells.map((line) => `| ${line.join(" | ")} |`);
  const rule = `+${(cells[0] ?? []).map((heading) => "-".repeat(heading.length + 2)).join("+")}+`;
  const table = [rule, ...lines.slice(0, 1), rule, ...lines.slice(1, -1), rule, ...lines.slice(-1), rule];

  const { minimum } = coverage;
  if (!minimum) return table;
  const style = minimum.met ? palette.green : palette.red;
  return [...table, style(describeMinimum(coverage, minimum))];
}

function row(label: string, { exports, documented, withExample }: CoverageCounts): string[] {
  const share = (part: number): string => `${part} ${percentage(part, exports).padStart("100.0%".length)}`;
  return [label, String(exports), share(documented), share(withExample)];
}
