import { groupBy, type Document, type NonEmpty } from "@tskeptic/core";
import type { Finding } from "../model/verdict.ts";
import type { Project } from "../project/project.ts";
import type { Judged, ResultCollector } from "../results/result-collector.ts";
import { replacementFor, type Replacement } from "./replacement.ts";
import { rewriteDocument } from "./rewrite-document.ts";

/** Rewrites stale results, marks the examples that it cured, and returns the documents that it changed. */
export function updateDocuments(results: ResultCollector, { documents }: Project): string[] {
  const updated: string[] = [];
  for (const [path, examples] of groupBy(results.judged, ({ candidate }) => candidate.path)) {
    const changed = updateDocument(documents.get(path), examples, results);
    if (changed) updated.push(documents.nameOf(path));
  }
  return updated.sort();
}

/** Returns whether the file was changed. Each result that could not be rewritten gets a warning. */
function updateDocument(document: Document, examples: NonEmpty<Judged>, results: ResultCollector): boolean {
  const { pkg } = examples[0].candidate;
  const warn = ({ at }: Finding, reason: string): void =>
    results.remark({ rule: "not-updated", at, message: `This was not updated: ${reason}.` }, pkg);

  const replacements = new Map<Finding, Replacement>();
  for (const { candidate, verdict } of examples) {
    for (const finding of verdict.findings) {
      if (!finding.correction) continue;
      const replacement = replacementFor(finding.correction, candidate.example, document);
      if ("reason" in replacement) warn(finding, replacement.reason);
      else replacements.set(finding, replacement);
    }
  }
  if (replacements.size === 0) return false;

  const failure = rewriteDocument(document, [...replacements.values()]);
  if (failure !== undefined) {
    for (const finding of replacements.keys()) warn(finding, failure);
    return false;
  }
  for (const { verdict, result } of examples) {
    const isCured = verdict.findings.length > 0 && verdict.findings.every((finding) => replacements.has(finding));
    // With its mistakes gone, an example that needed completing is a fragment, and still fails.
    const isComplete = !verdict.triage?.assumed.length;
    if (isCured && isComplete) result.updated = true;
  }
  return true;
}
