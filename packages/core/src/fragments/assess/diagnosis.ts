// Turns the assessments of an example's problems into its diagnosis.
import type { Assumption, Doubt, Lack } from "../../model/assumption.ts";
import type { Draft } from "../draft.ts";
import { isInSupplied, type Assessment, type Mistake, type Symptom } from "./assessment.ts";

/** `P` is the caller's own form of a problem. */
export interface Assessed<P> {
  problem: P;
  assessment: Assessment;
}

export interface Diagnosis<P> {
  diagnosis: "mistake" | "environment" | "fragment";
  /** Why a mistake may be none. It is also set for any other failure on a page about the past, or a generated one. */
  doubt?: Doubt | undefined;
  exclude?: string | undefined;
  assumed: Assumption[];
  lacks: Lack[];
  /** The problems that remain, the sure ones first. A fragment has none. */
  remaining: { problem: P; hint?: string | undefined; doubt?: Doubt | undefined }[];
  /** All else that the compiler and Node said of the example's own code. */
  excused: P[];
  /** It was run, and what that gave counts. */
  wasRun: boolean;
  /** Each with the problem that it excuses, or would if it is no slip. */
  placeholders: { name: string; problem: P | undefined }[];
}

/** `wasRun` if the problems include those of a run. */
export function diagnosisOf<P extends Symptom>(
  draft: Draft,
  assessed: readonly Assessed<P>[],
  wasRun: boolean,
): Diagnosis<P> {
  const wasCutShort = assessed.some(({ problem, assessment }) => problem.runCause && assessment.is !== "mistake");
  const hasRun = wasRun && !wasCutShort;
  const assessments = assessed.map(({ assessment }) => assessment);
  const assumed = distinct([
    ...draft.assumed,
    ...assessments.flatMap((item) => (item.is === "assumed" ? item.assumption : [])),
  ]);
  const lacks = distinct(assessments.flatMap((item) => (item.is === "environment" ? item.lack : [])));
  const mistakes = assessed
    .flatMap(({ problem, assessment }) => (counts(assessment, hasRun) ? { problem, ...assessment } : []))
    .sort((a, b) => Number(a.doubt !== undefined) - Number(b.doubt !== undefined));
  const names = [
    ...assumed.flatMap(({ kind, name }) => (kind === "placeholder" && name) || []),
    ...mistakes.flatMap(({ placeholder }) => placeholder ?? []),
  ];
  const placeholders = [...new Set(names)].map((name) => ({
    name,
    problem: assessed.find(({ assessment }) => nameIn(assessment) === name)?.problem,
  }));
  const lacking = assessed.flatMap(({ problem, assessment }) =>
    assessment.is === "environment" ? { problem, hint: assessment.hint } : [],
  );
  const remaining = mistakes.length > 0 ? mistakes : lacking;
  const excused = assessed
    .filter((item) => isOwn(item, draft) && !remaining.some(({ problem }) => problem === item.problem))
    .map(({ problem }) => problem);
  const found = { assumed, lacks, placeholders, remaining, excused, wasRun };
  if (mistakes[0]) return { ...found, diagnosis: "mistake", doubt: mistakes[0].doubt };
  return { ...found, diagnosis: lacking.length > 0 ? "environment" : "fragment" };
}

/** Borrowed code is another example's, and a name that the second reading made up or has since supplied is not missing. */
function isOwn({ problem, assessment }: Assessed<Symptom>, draft: Draft): boolean {
  const { error, runCause, at } = problem;
  const isOfName = (error?.category ?? runCause?.kind) === "undefined-name";
  // Text that we wrote has no length in the document.
  const isInOurs = error?.role === "own" && at.start === at.end;
  return !isInSupplied(problem, draft) && !(assessment.is === "irrelevant" && (isOfName || isInOurs));
}

/** `hasRun` if the example was run to its end, or to a throw that is a mistake. */
function counts(assessment: Assessment, hasRun: boolean): assessment is Mistake {
  return assessment.is === "mistake" && !(assessment.unlessRun && hasRun);
}

function nameIn(assessment: Assessment): string | undefined {
  if (assessment.is === "assumed") return assessment.assumption.name;
  return assessment.is === "mistake" ? assessment.placeholder : undefined;
}

function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
