import { readFileSync } from "node:fs";
import { encode, groupBy, reasonOf, writeAtomically, type Document } from "@tskeptic/core";
import type { Finding } from "../model/verdict.ts";
import type { Project } from "../project/project.ts";
import type { ResultCollector } from "../results/result-collector.ts";
import { replacementFor, type Replacement } from "./replacement.ts";

/** Rewrites stale results, marks the examples that it cured, and returns the documents that it changed. */
export function updateDocuments(tally: ResultCollector, { documents }: Project): string[] {
  const updated: string[] = [];
  for (const [path, judged] of groupBy(tally.judged, ({ candidate }) => candidate.path)) {
    const document = documents.get(path);
    const refuse = ({ at }: Finding, reason: string): void =>
      tally.remark({ rule: "not-updated", at, message: `This was not updated: ${reason}.` }, judged[0]!.candidate.pkg);
    const replacements = new Map<Finding, Replacement>();
    for (const { candidate, verdict } of judged) {
      for (const finding of verdict.findings) {
        const replacement = finding.correction && replacementFor(finding.correction, candidate.example, document);
        if (typeof replacement === "string") refuse(finding, replacement);
        else if (replacement) replacements.set(finding, replacement);
      }
    }
    if (replacements.size === 0) continue;
    const failure = rewrite(document, [...replacements.values()]);
    if (failure) {
      for (const finding of replacements.keys()) refuse(finding, failure);
      continue;
    }
    updated.push(documents.nameOf(path));
    for (const { verdict, result } of judged) {
      if (verdict.findings.length > 0 && verdict.findings.every((finding) => replacements.has(finding)))
        result.updated = true;
    }
  }
  return updated.sort();
}

/** Returns why the file was left as it is, if it was. */
function rewrite({ path, text, encoding }: Document, replacements: Replacement[]): string | undefined {
  let rewritten = text;
  for (const { start, end, text: replacement } of replacements.sort((a, b) => b.start - a.start)) {
    rewritten = rewritten.slice(0, start) + replacement + rewritten.slice(end);
  }
  const bytes = encode(rewritten, encoding!);
  if (!bytes) return `the file's encoding, ${encoding!.charset}, lacks some of its characters`;
  try {
    if (!encode(text, encoding!)?.equals(readFileSync(path)))
      return "the file changed during the run, or has bytes that are not valid in its encoding";
    writeAtomically(path, bytes);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}
