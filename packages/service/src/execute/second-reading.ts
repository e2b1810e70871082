// Lends core's second reading this run's compiler and workers.
import type { Tester, Trial, Unit } from "@tskeptic/core";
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

export interface Diagnosed {
  verdict: Verdict;
  /** The completed example, if it was compiled. */
  unit?: Unit | undefined;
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
  let completed: CheckedUnit | undefined;
  const tester: Tester<Finding> = {
    problemOf: (fault) => findingOfFault(fault, candidate),
    async check(assembly) {
      const compiled = await batches.check(assembly);
      if (!compiled) return undefined;
      completed ??= compiled;
      const run = async (): Promise<Trial<Finding>> => {
        last = await runAsIfCompiled(candidate, compiled, context);
        return trialOf(last);
      };
      return { errors: compileErrors(candidate, compiled.unit, compiled.checked), run };
    },
  };
  const diagnosis = await secondReading.diagnose(candidate, trialOf(first), tester);
  const verdict = inTermsOfCheckout(withDiagnosis(first, last, diagnosis), context);
  if (!context.records) return { verdict, unit: completed?.unit };
  const { unit, checked } = completed ?? asWritten;
  const uses = await secondReading.symbols.usedBy(candidate, failureOf(verdict), unit, checked);
  return { verdict: { ...verdict, uses }, unit: completed?.unit };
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
