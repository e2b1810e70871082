// Words the verdicts on failures that are worse than the baseline has them.
import type { Regression } from "../model/report.ts";
import { unexcusedIn, type Failure, type Finding } from "../model/verdict.ts";

const NEW_PLACEHOLDER =
  "The baseline lists no such placeholder for this document. If the library has renamed or dropped it, correct the example. If it stands for the reader's own code, run with --accept, or list it in `placeholders=`.";
export const NEW_PROBLEM = "This example is in the baseline, but with other problems than this one.";
export const DROPPED = "Correct the example. If this one is not the library's, run --update-baseline on this document.";

/** The verdict on an example that nobody edited, and that has gained some problems. */
export function asRegression(failure: Failure, gained: readonly Finding[], regression: Regression): Failure {
  const { since, was } = regression;
  const worked = was === "passed" ? "worked" : "worked in this respect";
  const hint = `This is new: the example ${worked} as of ${since}, and has not been edited since.`;
  const worse = withNewProblems(failure, gained, hint);
  return { ...worse, triage: { ...worse.triage, regression } };
}

/**
 * Makes a sure mistake of a failure, with its new problems first, since a report shows only a few. The library may leave
 * a page about the past behind, so that keeps its doubt. A fault of the set-up stays one.
 */
export function withNewProblems(failure: Failure, added: readonly Finding[], hint: string): Failure {
  const { triage } = failure;
  if (hasSetupFault(failure)) {
    // The mistakes that it had before are not why it fails now.
    const isOnlyCause = triage.diagnosis === "mistake" && !added.some((finding) => failure.findings.includes(finding));
    return isOnlyCause
      ? { ...failure, findings: [...added], triage: { ...triage, diagnosis: "environment" } }
      : failure;
  }
  const marked = added.map((finding) => ({ ...finding, hint: [hint, finding.hint].filter(Boolean).join(" ") }));
  const others = unexcusedIn(failure).filter((finding) => !added.includes(finding));
  const doubts = triage.doubt === "history" ? {} : { doubt: undefined, exclude: undefined };
  return { ...failure, findings: [...marked, ...others], triage: { ...triage, ...doubts, diagnosis: "mistake" } };
}

export function hasSetupFault({ triage }: Failure): boolean {
  return triage.lacks.some(({ kind, isSource }) => isSource === true || kind === "tsconfig");
}

export function withNewPlaceholders(failure: Failure, unlisted: Failure["triage"]["placeholders"]): Failure {
  const { triage, findings } = failure;
  const marked = unlisted.map(({ finding }) => ({
    ...finding,
    hint: [finding.hint, NEW_PLACEHOLDER].filter(Boolean).join(" "),
  }));
  const remaining = triage.diagnosis === "mistake" ? findings : [];
  const newPlaceholders = unlisted.map(({ name }) => name);
  return { ...failure, findings: [...marked, ...remaining], triage: { ...triage, newPlaceholders } };
}
