import { join } from "node:path";
import { groupBy, type Extraction } from "@tskeptic/core";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";

/** Adds what discovery and extraction had to say, but for the examples that were left out. */
export function addLints(
  extractions: ReadonlyMap<string, Extraction>,
  leftOut: readonly Candidate[],
  project: Project,
  results: ResultCollector,
): void {
  for (const { pkg, pattern } of project.unmatchedIncludes()) {
    const at = { file: join(pkg.directory, "package.json"), start: 0, end: 0 };
    const message = `The \`include\` entry ${JSON.stringify(pattern)} matches no document. Correct or remove it.`;
    results.remark({ rule: "missing-include", at, message }, pkg);
  }
  const others = groupBy(leftOut, ({ path }) => path);
  for (const [file, { lints }] of extractions) {
    for (const { rule, message, start, end } of lints) {
      const { line } = project.documents.linesOf(file).positionAt(start);
      // A directive stands on the line above its example.
      if (others.get(file)?.some(({ example }) => line >= example.line - 1 && line <= example.lastLine)) continue;
      results.remark({ rule, message, at: { file, start, end } }, project.ownerOf(file));
    }
  }
}
