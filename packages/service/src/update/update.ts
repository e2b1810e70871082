import { groupBy, type Document, type NonEmpty, type Parsers } from "@tskeptic/core";
import type { Finding } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";
import { safeReplacements, type Reader } from "./read-back.ts";
import { replacementFor, type Replacement } from "../edits/replacement.ts";
import { rewriteDocument } from "./rewrite-document.ts";

/** A finding, and the example that it is about. */
interface ExampleFinding {
  candidate: Candidate;
  finding: Finding;
}

/** Rewrites stale results, marks the examples that it cured, and returns the files that it changed. */
export async function updateDocuments(results: ResultCollector, project: Project, parsers: Parsers): Promise<string[]> {
  const { documents } = project;
  const stale = results.judged.flatMap(({ candidate, verdict }) =>
    verdict.findings.filter(({ correction }) => correction).map((finding) => ({ candidate, finding })),
  );
  const updated: string[] = [];
  const corrected = new Set<Finding>();
  // A result in included code stands in another file than its example's document.
  for (const [path, findings] of groupBy(stale, ({ finding }) => finding.at.file)) {
    const written = await updateDocument(
      documents.get(path),
      findings,
      results,
      readerOf(path, results, project, parsers),
    );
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

function readerOf(path: string, { judged }: ResultCollector, project: Project, parsers: Parsers): Reader {
  const showing = judged.filter(
    ({ candidate }) => candidate.path === path || candidate.extraction.includedFiles?.includes(path),
  );
  const paths = new Set(showing.map(({ candidate }) => candidate.path));
  return {
    pages: Array.from(paths, (page) => project.documents.get(page)),
    extract: (page, file) => parsers.extract(page, project.workspace, file),
    outline: ({ code, language }) => parsers.outline(code.text, language, true),
  };
}

/** Returns the findings that it corrected. Each that could not be rewritten gets a warning. */
async function updateDocument(
  document: Document,
  stale: NonEmpty<ExampleFinding>,
  results: ResultCollector,
  reader: Reader,
): Promise<Finding[]> {
  const { pkg } = stale[0].candidate;
  const warn = ({ at }: Finding, reason: string): void =>
    results.remark({ rule: "not-updated", at, message: `This was not updated: ${reason}.` }, pkg);

  // By their starts, since several examples may include one line.
  const replacements = new Map<number, Replacement>();
  const starts = new Map<Finding, number>();
  for (const { candidate, finding } of stale) {
    if (!finding.correction) continue;
    const replacement = replacementFor(finding.correction, candidate.example, document);
    if ("reason" in replacement) {
      warn(finding, replacement.reason);
    } else if ((replacements.get(replacement.start) ?? replacement).text !== replacement.text) {
      warn(finding, "another example that includes it has a different result");
    } else {
      replacements.set(replacement.start, replacement);
      starts.set(finding, replacement.start);
    }
  }
  const safe = await safeReplacements(document, [...replacements.values()], reader);
  const corrected: Finding[] = [];
  for (const [finding, start] of starts) {
    if (safe.some((replacement) => replacement.start === start)) corrected.push(finding);
    else warn(finding, "the actual result would be read as a directive or a marker, or change what an example holds");
  }
  if (corrected.length === 0) return [];

  const failure = rewriteDocument(document, safe);
  if (failure === undefined) return corrected;
  for (const finding of corrected) warn(finding, failure);
  return [];
}
