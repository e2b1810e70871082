// Lends core's second reading this run's compiler and workers.
import { MISSPELT_MEMBER, TYPESCRIPT_FILE, type Diagnosis, type Tester, type Trial } from "@tskeptic/core";
import { compileErrors } from "../judge/compilation.ts";
import { withoutSecondReading, failureOf, findingOfFault, withDiagnosis } from "../judge/diagnosis.ts";
import type { Evidence } from "../judge/evidence.ts";
import { judge } from "../judge/judge.ts";
import type { Finding, Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { CheckBatches } from "./check-batches.ts";
import type { CheckedUnit } from "./check-examples.ts";
import type { PackageContext } from "./context.ts";
import { jobFor } from "./job.ts";
import { inTermsOfCheckout } from "./packed-findings.ts";
import { runAndJudge } from "./run-and-judge.ts";

const NOT_RUN: Trial<Finding> = { problems: [], hasRun: false, output: "" };

export interface Diagnosed {
  verdict: Verdict;
  /** The completed example, if it was compiled. */
  completed?: CheckedUnit | undefined;
}

/** Reads an example that failed again, with what a reader would supply, and gives its verdict a diagnosis. */
export async function readAgain(
  candidate: Candidate,
  first: Verdict,
  asWritten: CheckedUnit,
  batches: CheckBatches,
  context: PackageContext,
): Promise<Diagnosed> {
  const secondReading = await context.stages.secondReading();
  // The example's own source file does not parse. It may be written for another tool, such as Flow.
  const isInUnparsedFile = first.findings.some(({ kind }) => kind === "invalid-example");
  if (isInUnparsedFile) return { verdict: withoutSecondReading(first, { doubt: "not-code" }) };
  if (candidate.example.attributes.compileFail) {
    return { verdict: withoutSecondReading(first, secondReading.kindOfPage(candidate)) };
  }

  let last = first;
  const { diagnosis, completed } = await diagnose(candidate, trialOf(first), batches, context, async (compiled) => {
    last = await runAsIfCompiled(candidate, compiled, context);
    return trialOf(last);
  });
  const verdict = inTermsOfCheckout(withDiagnosis(first, last, diagnosis), context);
  if (!context.records) return { verdict, completed };
  const { unit, checked } = completed ?? asWritten;
  const uses = await secondReading.symbols.usedBy(candidate, failureOf(verdict), unit, checked);
  return { verdict: { ...verdict, uses }, completed };
}

/** Checks the types of JavaScript that has passed. It gives what would be sure mistakes, were it not for the run. */
export async function rejectedByTypes(
  candidate: Candidate,
  batches: CheckBatches,
  context: PackageContext,
): Promise<{ findings: Finding[]; completed: CheckedUnit | undefined }> {
  const { modules } = (await context.stages.secondReading()).api;
  const { diagnosis, completed } = await diagnose(candidate, NOT_RUN, batches, context, () => Promise.resolve(NOT_RUN));
  // What the compiler infers from a library in JavaScript is no promise of its author's, but a misspelling is one still.
  const hasTypes = modules.some(({ file }) => TYPESCRIPT_FILE.test(file));
  const sure = diagnosis.remaining.filter(({ doubt }) => !doubt).map(({ problem }) => problem);
  return { findings: sure.filter(({ error }) => hasTypes || MISSPELT_MEMBER.has(error?.code ?? 0)), completed };
}

async function diagnose(
  candidate: Candidate,
  first: Trial<Finding>,
  batches: CheckBatches,
  { stages }: PackageContext,
  run: (compiled: CheckedUnit) => Promise<Trial<Finding>>,
): Promise<{ diagnosis: Diagnosis<Finding>; completed: CheckedUnit | undefined }> {
  let completed: CheckedUnit | undefined;
  const tester: Tester<Finding> = {
    problemOf: (fault) => findingOfFault(fault, candidate),
    async check(assembly) {
      const compiled = await batches.check(assembly);
      if (!compiled) return undefined;
      completed ??= compiled;
      return { errors: compileErrors(candidate, compiled.unit, compiled.checked), run: () => run(compiled) };
    },
  };
  const diagnosis = await (await stages.secondReading()).diagnose(candidate, first, tester);
  return { diagnosis, completed };
}

function trialOf({ findings, duration, output }: Verdict): Trial<Finding> {
  return { problems: findings, hasRun: duration !== undefined, output };
}

async function runAsIfCompiled(
  candidate: Candidate,
  { unit, checked }: CheckedUnit,
  context: PackageContext,
): Promise<Verdict> {
  const evidence: Evidence = {
    source: candidate,
    file: candidate.file,
    unit,
    checked: { ...checked, diagnostics: [] },
  };
  const job = await jobFor(candidate, unit, checked, context);
  return job ? runAndJudge(job, evidence, context) : judge(evidence);
}
