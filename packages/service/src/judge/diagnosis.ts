// Puts a diagnosis on a verdict.
import { withoutSuffixes, type Assumption, type Diagnosis, type Fault, type Lack, type Source } from "@tskeptic/core";
import { emptyVerdict, type Failure, type Finding, type Triage, type Verdict } from "../model/verdict.ts";
import { openingOf } from "./evidence.ts";

/** The verdict on a failure that gets no second reading. It is a sure mistake, unless `found` says otherwise. */
export function withoutSecondReading(verdict: Verdict, found: Partial<Triage> = {}): Failure {
  const wasRun = verdict.duration !== undefined;
  const nothingSupplied = { assumed: [], lacks: [], placeholders: [], excused: [] };
  return { ...verdict, triage: { diagnosis: "mistake", ...nothingSupplied, wasRun, ranAsWritten: wasRun, ...found } };
}

/** The verdict on each example of a workspace's member whose tsconfig cannot be read. */
export function withoutTsconfig(candidate: Source, packageName: string, message: string): Verdict {
  const finding: Finding = { kind: "invalid-example", cause: "other", at: openingOf(candidate), message };
  const lacks: Lack[] = [{ kind: "tsconfig", name: packageName }];
  return withoutSecondReading(emptyVerdict([finding]), { diagnosis: "environment", lacks });
}

/** What it takes to find the names that a failing example uses unchecked. */
export function failureOf({ triage, findings }: Verdict): { assumed: Assumption[]; parses: boolean } {
  const parses = triage?.diagnosis !== "mistake" || !findings.some(({ cause }) => cause === "syntax");
  return { assumed: triage?.assumed ?? [], parses };
}

export function findingOfFault({ file, start, end, cause, code, message }: Fault, { path }: Source): Finding {
  const kind = cause === "syntax" ? "compile-error" : "invalid-example";
  return {
    kind,
    cause,
    code: code === undefined ? undefined : `TS${code}`,
    message,
    at: { file: file ?? path, start, end },
  };
}

/**
 * A mistake keeps only the problems that remain. A fragment has none of those, and keeps why it first failed. `last` is
 * the verdict of the completed example, if that was run.
 */
export function withDiagnosis(first: Verdict, last: Verdict, found: Diagnosis<Finding>): Verdict {
  const { diagnosis, doubt, exclude, assumed, lacks, remaining, wasRun } = found;
  // `--update` does not write a value that rests on a guess at the example's context.
  const borrows = assumed.some(({ kind }) => kind === "context" || kind === "convention");
  const asWritten = ({
    problem: { correction, ...finding },
    hint = finding.hint,
    doubt,
  }: (typeof remaining)[number]): Finding => ({
    ...finding,
    message: withoutSuffixes(finding.message),
    hint,
    ...(doubt && { doubt }),
    ...(correction && !borrows && { correction }),
  });
  const problems = diagnosis === "fragment" ? first.findings.map((problem) => ({ problem })) : remaining;
  const placeholders = found.placeholders.flatMap(({ name, problem = first.findings[0] }) =>
    problem ? { name, finding: asWritten({ problem }) } : [],
  );
  const findings = new Map(problems.map(asWritten).map((item) => [JSON.stringify([item.at, item.message]), item]));
  const excused = found.excused.map((problem) => asWritten({ problem }));
  const ranAsWritten = first.duration !== undefined;
  return {
    ...last,
    findings: [...findings.values()],
    triage: { diagnosis, doubt, exclude, assumed, lacks, placeholders, excused, wasRun, ranAsWritten },
  };
}
