import { groupBy, type Document, type NonEmpty } from "@tskeptic/core";
import type { Finding } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";
import { replacementFor, type Replacement } from "./replacement.ts";
import { rewriteDocument } from "./rewrite-document.ts";

/** A finding, and the example that it is about. */
interface ExampleFinding {
  candidate: Candidate;
  finding: Finding;
}

/** Rewrites stale results, marks the examples that it cured, and returns the files that it changed. */
export function updateDocuments(results: ResultCollector, { documents }: Project): string[] {
  const stale = results.judged.flatMap(({ candidate, verdict }) =>
    verdict.findings.filter(({ correction }) => correction).map((finding) => ({ candidate, finding })),
  );
  const updated: string[] = [];
  const corrected = new Set<Finding>();
  // A result in included code stands in another file than its example's document.
  for (const [path, findings] of groupBy(stale, ({ finding }) => finding.at.file)) {
    const written = updateDocument(documents.get(path), findings, results);
    if (written.length > 0) updated.push(documents.nameOf(path));
    for (const finding of written) corrected.add(finding);
  }
  for (const { verdict, result } of results.judged) {
    const isCured = verdict.findings.length > 0 && verdict.findings.every((finding) => corrected.has(finding));
    // With its mistakes gone, an example that needed completing is a fragment, and still fails.
    const isComplete = !verdict.triage?.assumed.length;
    if (isCured && isComplete) result.updated = true;
  }
  return updated.sort();
}

/** Returns the findings that it corrected. Each that could not be rewritten gets a warning. */
function updateDocument(document: Document, stale: NonEmpty<ExampleFinding>, results: ResultCollector): Finding[] {
  const { pkg } = stale[0].candidate;
  const warn = ({ at }: Finding, reason: string): void =>
    results.remark({ rule: "not-updated", at, message: `This was not updated: ${reason}.` }, pkg);

  // By their starts, since several examples may include one line.
  const replacements = new Map<number, Replacement>();
  const corrected: Finding[] = [];
  for (const { candidate, finding } of stale) {
    if (!finding.correction) continue;
    const replacement = replacementFor(finding.correction, candidate.example, document);
    if ("reason" in replacement) {
      warn(finding, replacement.reason);
    } else if ((replacements.get(replacement.start) ?? replacement).text !== replacement.text) {
      warn(finding, "another example that includes it has a different result");
    } else {
      replacements.set(replacement.start, replacement);
      corrected.push(finding);
    }
  }
  if (corrected.length === 0) return [];

  const failure = rewriteDocument(document, [...replacements.values()]);
  if (failure === undefined) return corrected;
  for (const finding of corrected) warn(finding, failure);
  return [];
}
