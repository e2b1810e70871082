import { countByStatus } from "@tskeptic/service";
import type { Report } from "tskeptic/service";
import type { TextLayout } from "../text/layout.ts";
import { oneLine } from "../text/printable.ts";
import { alignColumns } from "../text/width.ts";

/** These get a column only if some package has one. */
const OPTIONAL_COLUMNS = ["rewritten", "ignored", "known"] as const;

/** A table of each package's totals, if there are several packages. */
export function packagesSection({ packages, examples }: Report, { palette }: TextLayout): string[] {
  if (packages.length < 2) return [];
  const totals = packages.map((total) => {
    const { rewritten } = countByStatus(examples.filter((result) => result.package === total.name));
    return { ...total, rewritten, failed: total.failed - rewritten };
  });
  const occurring = OPTIONAL_COLUMNS.filter((status) => totals.some((total) => total[status] > 0));
  const columns = ["passed", "failed", ...occurring] as const;
  const table = alignColumns([
    ["Package", ...columns],
    ...totals.map((total) => [oneLine(total.name), ...columns.map((status) => String(total[status]))]),
  ]);
  return table.map((cells, index) => {
    const line = cells.join("  ");
    if (index === 0) return palette.bold(line);
    return totals[index - 1]?.failed ? palette.red(line) : line;
  });
}
