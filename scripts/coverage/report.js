import { relative } from "node:path";
import libCoverage from "istanbul-lib-coverage";
import libReport from "istanbul-lib-report";
import reports from "istanbul-reports";
import { OUTPUT, ROOT } from "./paths.js";

const FILES_SHOWN = 15;

/** Istanbul's coverage map, from each instrumented file's `{ path, offset, statements }` and the recorded `hits`. */
export function coverageMapOf(files, hits) {
  const map = libCoverage.createCoverageMap({});
  for (const { path, offset, statements } of files) {
    const counts = hits.subarray(offset, offset + statements.length);
    map.addFileCoverage({
      path,
      statementMap: { ...statements },
      s: { ...counts },
      fnMap: {},
      f: {},
      branchMap: {},
      b: {},
    });
  }
  return map;
}

/** Writes coverage/lcov.info and the pages in coverage/lcov-report/. */
export function writeReports(coverageMap) {
  const context = libReport.createContext({ dir: OUTPUT, coverageMap });
  reports.create("lcov", { projectRoot: ROOT }).execute(context);
}

const formatShare = ({ pct, covered, total }) => `${pct.toFixed(2)}% (${covered} of ${total})`;

/** The least covered files, and the totals. */
export function formatSummary(coverageMap) {
  const leastCovered = coverageMap
    .files()
    .map((path) => ({ path, lines: coverageMap.fileCoverageFor(path).toSummary().lines }))
    .filter(({ lines }) => lines.covered < lines.total)
    .sort((a, b) => a.lines.pct - b.lines.pct)
    .slice(0, FILES_SHOWN);
  const totals = coverageMap.getCoverageSummary();
  return [
    "Least covered files, by lines (coverage/lcov-report/index.html shows which):",
    ...leastCovered.map(({ path, lines }) => `  ${formatShare(lines).padStart(20)}  ${relative(ROOT, path)}`),
    "",
    `Statements: ${formatShare(totals.statements)}`,
    `Lines:      ${formatShare(totals.lines)}`,
  ].join("\n");
}
