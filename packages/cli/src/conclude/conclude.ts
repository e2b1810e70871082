import { join } from "node:path";
import { groupBy, type Extraction, type Parsers } from "@tskeptic/core";
import type { Baseline } from "../baseline/baseline.ts";
import type { Report } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";

/** Adds what discovery and extraction had to say, but for the examples that were left out. */
export function addLints(
  extractions: ReadonlyMap<string, Extraction>,
  leftOut: readonly Candidate[],
  project: Project,
  tally: ResultCollector,
): void {
  for (const { pkg, pattern } of project.unmatchedIncludes()) {
    const at = { file: join(pkg.directory, "package.json"), start: 0, end: 0 };
    const message = `The \`include\` entry ${JSON.stringify(pattern)} matches no document. Correct or remove it.`;
    tally.remark({ rule: "missing-include", at, message }, pkg);
  }
  const others = groupBy(leftOut, ({ path }) => path);
  for (const [file, { lints }] of extractions) {
    for (const { rule, message, start, end } of lints) {
      const { line } = project.documents.linesOf(file).positionAt(start);
      // A directive stands on the line above its example.
      if (others.get(file)?.some(({ example }) => line >= example.line - 1 && line <= example.lastLine)) continue;
      tally.remark({ rule, message, at: { file, start, end } }, project.ownerOf(file));
    }
  }
}

export interface Ending {
  project: Project;
  tally: ResultCollector;
  baseline: Baseline;
  parsers: Parsers;
  /** Every example in the documents that were read, selected or not. */
  found: readonly Candidate[];
  /** Those documents, if they are not all that were selected. */
  seen: ReadonlySet<string> | undefined;
}

/** What is done once every verdict is in: rewriting, the baseline, and coverage. */
export async function conclude({
  project,
  tally,
  baseline,
  parsers,
  found,
  seen,
}: Ending): Promise<Pick<Report, "updated" | "baseline" | "coverage">> {
  const { update, updateBaseline = false, showCoverage, minCoverage } = project.settingsOf();
  const updated = update ? (await import("../update/update.ts")).updateDocuments(tally, project) : undefined;
  const changes = await baseline.reconcile(found, tally.judged, { write: updateBaseline, seen });

  const packages = new Set([...project.selected.keys()].map((path) => project.ownerOf(path)));
  const rules = ["missing-example", "private-example"] as const;
  const lints = [...packages].some((pkg) => rules.some((rule) => tally.levelOf(rule, pkg) !== "allow"));
  const counts = showCoverage || minCoverage !== undefined;
  const coverage =
    counts || lints
      ? await (await import("../coverage/survey.ts")).survey(packages, project, parsers, tally)
      : undefined;
  return { ...(updated && { updated }), ...(changes && { baseline: changes }), ...(counts && { coverage }) };
}
