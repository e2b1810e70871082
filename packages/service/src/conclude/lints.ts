import { join } from "node:path";
import { groupBy, type Extraction, type Lint } from "@tskeptic/core";
import type { Fix, Place } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";
import { leftBackups } from "../update/left-backups.ts";
import { agentPageAdvice } from "./agent-pages.ts";

/** Adds what discovery and extraction had to say, but for the examples that were left out. `only` narrows the documents. */
export function addLints(
  extractions: ReadonlyMap<string, Extraction>,
  leftOut: readonly Candidate[],
  project: Project,
  results: ResultCollector,
  only: ReadonlySet<string> | undefined,
): void {
  for (const { pkg, pattern } of project.unmatchedIncludes()) {
    const at = { file: join(pkg.directory, "package.json"), start: 0, end: 0 };
    const message = `The \`include\` entry ${JSON.stringify(pattern)} matches no document. Correct or remove it.`;
    results.remark({ rule: "missing-include", at, message }, pkg);
  }
  for (const { remark, pkg } of agentPageAdvice(project)) results.remark(remark, pkg);
  const included = [...extractions.values()].flatMap(({ includedFiles = [] }) => includedFiles);
  const documents = [...project.selected.keys()].filter((path) => only?.has(path) ?? true);
  for (const remark of leftBackups([...documents, ...included])) {
    results.remark(remark, project.ownerOf(remark.at.file));
  }
  const others = groupBy(leftOut, ({ path }) => path);
  for (const [file, extraction] of extractions) {
    for (const { rule, message, start, end, meant, isAdvice } of [
      ...extraction.lints,
      ...untestedPages(extraction, project),
    ]) {
      const { line } = project.documents.linesOf(file).positionAt(start);
      // A directive stands on the line above its example.
      if (others.get(file)?.some(({ example }) => line >= example.line - 1 && line <= example.lastLine)) continue;
      const at = { file, start, end };
      const fixes = meant === undefined ? {} : { fixes: [respelling(project.documents.placeOf(at), meant)] };
      results.remark({ rule, message, at, isAdvice }, project.packagesOf(file)[0], fixes);
    }
  }
}

/** It is only offered, since the word may be another tool's. */
function respelling(place: Place, text: string): Fix {
  return { title: `Change it to \`${text}\``, safe: false, edits: [{ ...place, text }] };
}

/** An included page is tested as a document of its own, so its examples are missed if it is not one. */
function untestedPages({ includedPages = [] }: Extraction, project: Project): Lint[] {
  const isDocument = (path: string): boolean =>
    project.selected.has(path) || project.documentsOf(project.ownerOf(path)).includes(path);
  return includedPages
    .filter(({ path }) => !isDocument(path))
    .map(({ path, start, end }) => {
      const name = project.documents.nameOf(path);
      const message = `The examples in ${name} are not tested, since it is not among the documents. Add it to \`include\`.`;
      return { rule: "skipped-block", start, end, message };
    });
}
