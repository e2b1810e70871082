// Holds a failure to its example's record. No diagnosis counts here, but only what the compiler and Node said.
import { groupBy, withoutSuffixes } from "@tskeptic/core";
import type { Regression } from "../model/report.ts";
import type { Failure, Finding } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { keyOf, missingNameOf, notAmong } from "./entries.ts";
import { lineOf, namesLackedBy, recordOf, type ExampleRecord } from "./record.ts";

/** How a failure differs from a record. */
interface Difference {
  /** The problems that the example did not have. */
  gained: Finding[];
  /** The problems that it may have had unseen, behind one that it has lost, or because it was not run so far. */
  revealed: Finding[];
}

export function differenceFrom(
  record: ExampleRecord,
  candidate: Candidate,
  failure: Failure,
  project: Project,
): Difference {
  const { findings, triage } = failure;
  if (record.passed) {
    return triage.ranAsWritten && !record.ran ? { gained: [], revealed: findings } : { gained: findings, revealed: [] };
  }

  const all = [...(triage.diagnosis === "fragment" ? [] : findings), ...triage.excused];
  const missingName = (finding: Finding): string | undefined => missingNameOf(finding, candidate, project);
  const lacked = namesLackedBy(record);
  const allowed = [...lacked, ...(candidate.example.attributes.placeholders ?? [])];
  const ofNewNames = [...groupBy(all, missingName)].flatMap(([name, [first]]) =>
    name === undefined || allowed.includes(name) ? [] : first,
  );
  const others = notAmong(
    all.filter((finding) => missingName(finding) === undefined),
    [...(record.problems ?? []), ...(record.excused ?? [])],
    (finding) => keyOf(finding, candidate, project),
  );

  // A name that has been given a type, or that borrowed code has come to lack, changes what the compiler can see.
  const lacks = namesLackedBy(recordOf(record.id, candidate, failure, project));
  const found = lacked.filter((name) => !lacks.includes(name));
  const seesOtherTypes = found.length > 0 || lacks.some((name) => !lacked.includes(name));
  const wasInSight = (finding: Finding): boolean => {
    const { error } = finding;
    if (!error && triage.wasRun)
      return record.ran === true || lineOf(finding, candidate, project) <= (record.ran ?? -1);
    if (!seesOtherTypes || ofNewNames.includes(finding)) return true;
    const { involvesLibrary = false, names = [] } = error?.facts ?? {};
    return involvesLibrary && !names.some((name) => found.includes(withoutSuffixes(name)));
  };
  const added = [...ofNewNames, ...others];
  return { gained: added.filter(wasInSight), revealed: added.filter((finding) => !wasInSight(finding)) };
}

/** Makes a sure mistake of a failure that is worse than it was. The new problems come first, as a report shows few. */
export function asRegression(failure: Failure, gained: readonly Finding[], regression: Regression): Failure {
  const { since, was } = regression;
  const hint =
    was === "passed"
      ? `This is new: the example worked as of ${since}, and has not been edited since.`
      : `This is new: the example worked as far as it could be checked as of ${since}, and has not been edited since.`;
  const worse = withNewProblems(failure, gained, hint);
  return { ...worse, triage: { ...worse.triage, regression } };
}

/** The library may leave a page about the past behind, so that keeps its doubt. A fault of the set-up stays one. */
export function withNewProblems(failure: Failure, added: readonly Finding[], hint: string): Failure {
  const { findings, triage } = failure;
  if (triage.lacks.some(({ kind, isSource }) => isSource === true || kind === "tsconfig")) return failure;
  const marked = added.map((finding) => ({ ...finding, hint: [hint, finding.hint].filter(Boolean).join(" ") }));
  const isMarked = ({ at }: Finding): boolean => added.some((item) => item.at.start === at.start);
  const others = triage.diagnosis === "fragment" ? [] : findings.filter((finding) => !isMarked(finding));
  const doubts = triage.doubt === "history" ? {} : { doubt: undefined, exclude: undefined };
  return { ...failure, findings: [...marked, ...others], triage: { ...triage, ...doubts, diagnosis: "mistake" } };
}
