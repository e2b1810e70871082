import { join } from "node:path";
import { isFault, statOf, type Invalid, type PackageStages } from "@tskeptic/core";
import { compileErrors } from "../judge/compilation.ts";
import { openingOf } from "../judge/evidence.ts";
import { judgeFault, judgeInvalid } from "../judge/judge.ts";
import type { Remark, Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import { allSettled, checkExamples, type CheckedUnit, type PendingCheck } from "./check-examples.ts";
import type { PackageContext } from "./context.ts";
import { executeExample } from "./execute-example.ts";
import { withoutSecondReading } from "../judge/diagnosis.ts";
import { CheckBatches } from "./check-batches.ts";
import { withPackageFaults } from "./package-faults.ts";
import { judgeMissingDeclarations } from "./packed-findings.ts";
import { review } from "./review.ts";
import { readAgain } from "./second-reading.ts";
import { noteIfSlow, slowFirst } from "./timers.ts";

/** Takes what testing a package gives, as it comes. */
export interface VerdictListener {
  onVerdict(candidate: Candidate, verdict: Verdict): Promise<void>;
  onRemark(remark: Remark): void;
}

export interface PackageProgress {
  /** Settles when the compiler is free for another package. */
  checked: Promise<unknown>;
  judged: Promise<void>;
}

/** What comes of one example. One that is ignored has no verdict. */
interface Tested {
  verdict?: Verdict;
  remark?: Remark;
}

/**
 * Assembles, checks, runs and judges one package's examples. Those in `ignored` are only checked, for their lint. A fault
 * of ours fails only the example that met it.
 */
export function testPackage(
  candidates: readonly Candidate[],
  ignored: ReadonlySet<Candidate>,
  context: PackageContext,
  listener: VerdictListener,
): PackageProgress {
  const { stages, host, signal } = context;
  host.use(stages);
  stages.library.expect(new Set(candidates.flatMap(({ path }) => stages.prelude.filesFor(path))));

  // Until the first is assembled the compiler needs both cores. From then on it waits for the rest.
  const runnable = candidates.filter(({ example: { attributes } }) => !attributes.noRun && !attributes.compileFail);
  // One at a time, examples run in the order of the docs.
  const ordered = context.settings.testThreads === 1 ? candidates : slowFirst(candidates, stages.outcomes);
  const checks = checkExamples(ordered, context, () => warmWorkers(context, runnable.length));
  const checked = allSettled(checks.map(({ result }) => result));
  const batches = new CheckBatches(stages, checked, !context.settings.noRun);

  const judgeOne = async ({ source: candidate, result }: PendingCheck<Candidate>): Promise<Tested> => {
    const found = await result;
    signal.throwIfAborted();
    if (ignored.has(candidate)) {
      return isNeedlesslyIgnored(candidate, found) ? { remark: needlessIgnore(candidate) } : {};
    }
    if (!("unit" in found)) return { verdict: withoutSecondReading(judgeInvalid(found)) };
    if (found.checked.missingDeclarations) {
      return { verdict: withoutSecondReading(judgeMissingDeclarations(candidate, found, context)) };
    }
    const first = await executeExample(candidate, found.unit, found.checked, context);
    signal.throwIfAborted();
    const second = first.findings.length > 0 ? await readAgain(candidate, first, found, batches, context) : undefined;
    const verdict = withPackageFaults(second?.verdict ?? first, candidate, context);
    noteIfSlow(candidate, verdict, stages.outcomes);
    if (!context.reviews) return { verdict };
    return {
      verdict: await review(candidate, verdict, { asWritten: found, completed: second?.completed }, batches, context),
    };
  };
  const test = async (check: PendingCheck<Candidate>): Promise<void> => {
    const candidate = check.source;
    const { verdict, remark } = await judgeOne(check).catch((error: unknown): Tested => {
      if (!isFault(error, signal)) throw error;
      // To mark the block `ignore` is the way around a fault.
      return ignored.has(candidate) ? {} : { verdict: withoutSecondReading(judgeFault(candidate, error)) };
    });
    if (remark) listener.onRemark(remark);
    if (verdict) await listener.onVerdict(candidate, verdict);
  };
  // The list is emptied, so that each Unit can be freed once it has its verdict.
  const tested = Promise.all(checks.splice(0).map(test));
  const finish = async (): Promise<void> => {
    await tested;
    for (const remark of await missingTypes(stages)) listener.onRemark(remark);
    await context.finish();
  };
  return { checked, judged: finish() };
}

/** Starts workers for about this many jobs, unless none will be needed. */
export function warmWorkers({ settings, signal, pool }: PackageContext, jobs: number): void {
  if (!settings.noRun && !settings.runtool && !signal.aborted) pool().warm(jobs);
}

function isNeedlesslyIgnored(candidate: Candidate, found: CheckedUnit | Invalid): boolean {
  if (!("unit" in found) || candidate.example.attributes.compileFail) return false;
  return compileErrors(candidate, found.unit, found.checked).length === 0;
}

function needlessIgnore(candidate: Candidate): Remark {
  const message = "This block compiles. Remove `ignore`, or write `no_run` if it must not be run.";
  return { rule: "needless-ignore", at: openingOf(candidate), message };
}

async function missingTypes({ environment: { config, pkg }, library }: PackageStages): Promise<Remark[]> {
  const at = { file: statOf(config) ? config : join(pkg.directory, "package.json"), start: 0, end: 0 };
  const messages = await library.missingTypes();
  return messages.map((message) => ({
    rule: "missing-types",
    at,
    message: `${message} Examples are checked without it.`,
  }));
}
