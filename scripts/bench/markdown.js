import { availableParallelism, cpus, totalmem } from "node:os";
import { judgeTargets } from "./targets.js";

export const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

export function table(headings, rows) {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** How and where the figures were taken. */
export function conditions(runs) {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `Wall seconds, best of ${runs}. ${machine}, ${process.platform} ${process.arch}, Node ${process.versions.node}.`;
}

export function formatFigures(figures, runs) {
  const rows = [...figures.rows.values()];
  const sizes = [...new Set(rows.flatMap(({ values }) => [...values.keys()]))].sort((a, b) => a - b);
  const cell = ({ values, unit }, size) => {
    if (!values.has(size)) return "";
    return unit === "bytes" ? megabytes(values.get(size)) : values.get(size).toFixed(2);
  };
  return [
    conditions(runs),
    table(
      ["tool", "checks", "isolates examples", ...sizes.map((size) => size.toLocaleString("en-US"))],
      rows.map((row) => [row.label, row.checks, row.isolates, ...sizes.map((size) => cell(row, size))]),
    ),
    table(["target", "measured", "verdict"], judgeTargets(figures)),
  ].join("\n\n");
}
