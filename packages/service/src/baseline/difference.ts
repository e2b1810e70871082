// Holds a failure to its example's record: to what the compiler and Node said of it, whatever was then made of that.
import { groupBy, withoutSuffixes } from "@tskeptic/core";
import { unexcusedIn, type Failure, type Finding, type Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { keyOf, missingNameOf, notAmong } from "./entries.ts";
import { linesOf, namesLackedBy, problemsIn, recordOf, type ExampleRecord, type RecordedProblem } from "./record.ts";

const NO_OVERLOAD_MATCHES = 2769;

interface Subject {
  record: ExampleRecord;
  candidate: Candidate;
  failure: Failure;
  project: Project;
}

/** How a failure differs from a record. */
interface Difference {
  /** The problems that the example did not have. */
  gained: Finding[];
  /** The problems that it may have had unseen, behind one that it has lost, or because it was not run so far. */
  revealed: Finding[];
  /** The problems that it had at another token. */
  moved: Finding[];
}

export function differenceOf(subject: Subject): Difference {
  const { record, candidate, failure, project } = subject;
  const { findings, triage } = failure;
  if (record.passed) {
    return triage.ranAsWritten && !record.ran
      ? { gained: [], revealed: findings, moved: [] }
      : { gained: findings, revealed: [], moved: [] };
  }

  const all = [...unexcusedIn(failure), ...triage.excused];
  const byMissingName = groupBy(all, (finding) => missingNameOf(finding, candidate, project));
  const allowed = [...namesLackedBy(record), ...(candidate.example.attributes.placeholders ?? [])];
  const ofNewNames = [...byMissingName].flatMap(([name, [first]]) =>
    name === undefined || allowed.includes(name) ? [] : first,
  );
  const { unrecorded, moved } = matched(byMissingName.get(undefined) ?? [], subject);
  const added = [...ofNewNames, ...unrecorded];

  const wasTypeInSight = typeErrorsInSight(subject);
  const wasInSight = (finding: Finding): boolean => {
    if (finding.error || !triage.wasRun) return ofNewNames.includes(finding) || wasTypeInSight(finding);
    const [line] = linesOf(finding, candidate, project);
    return record.ran === true || (record.ran !== undefined && line <= record.ran);
  };
  const lapsed = triage.wasRun ? lapsedResults(record, candidate, failure, project) : [];
  return {
    gained: [...added.filter(wasInSight), ...lapsed],
    revealed: added.filter((finding) => !wasInSight(finding)),
    moved,
  };
}

/** The stated results that were checked when a record was made, and are not now, as when they are no longer reached. */
export function lapsedResults(
  record: ExampleRecord,
  candidate: Candidate,
  verdict: Verdict,
  project: Project,
): Finding[] {
  const wentAsFar = record.ran === true || (record.passed === true && verdict.duration === undefined);
  if (!wentAsFar) return [];
  const lineOf = (finding: Finding): string => String(linesOf(finding, candidate, project)[0]);
  return notAmong(verdict.undecided ?? [], (record.unchecked ?? []).map(String), lineOf);
}

/** Each recorded problem accounts for one that is like it. */
function matched(
  findings: readonly Finding[],
  { record, candidate, failure, project }: Subject,
): Record<"unrecorded" | "moved", Finding[]> {
  const left = problemsIn(record);
  const take = (finding: Finding, fits: (recorded: RecordedProblem) => boolean): boolean => {
    const [start, end] = linesOf(finding, candidate, project);
    const overlaps = ({ lines: [first, last] = [start, end] }: RecordedProblem): boolean =>
      first <= end && start <= last;
    const index = left.findIndex((recorded) => fits(recorded) && overlaps(recorded));
    if (index >= 0) left.splice(index, 1);
    return index >= 0;
  };
  const isAlike = (finding: Finding): boolean => take(finding, ({ key }) => key === keyOf(finding, candidate, project));
  // When a signature changes, the compiler may put an error at another part of the same expression.
  const hasMoved = (finding: Finding): boolean => {
    const isExcused = failure.triage.excused.includes(finding);
    const mayMove = finding.cause === "type-error" && (isExcused || finding.error?.code === NO_OVERLOAD_MATCHES);
    return (
      mayMove && take(finding, ({ key, lines }) => key.startsWith(finding.cause) && isExcused === (lines !== undefined))
    );
  };
  const unlike = findings.filter((finding) => !isAlike(finding));
  const moved = unlike.filter(hasMoved);
  return { unrecorded: unlike.filter((finding) => !moved.includes(finding)), moved };
}

/**
 * Tells whether the compiler would have seen an error when the record was made. It sees other types once a missing
 * name is found, or borrowed code comes to lack one. Then only what concerns the library counts, through other names.
 */
function typeErrorsInSight({ record, candidate, failure, project }: Subject): (finding: Finding) => boolean {
  const lacked = namesLackedBy(record);
  const lacks = namesLackedBy(recordOf(record.id, candidate, failure, project));
  const found = lacked.filter((name) => !lacks.includes(name));
  const seesSameTypes = found.length === 0 && lacks.every((name) => lacked.includes(name));
  return ({ error }) => {
    const { involvesLibrary = false, names = [] } = error?.facts ?? {};
    return seesSameTypes || (involvesLibrary && !names.some((name) => found.includes(withoutSuffixes(name))));
  };
}
