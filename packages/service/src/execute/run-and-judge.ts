import type { Job, RunOptions } from "tskeptic/runner";
import type { Evidence } from "../judge/evidence.ts";
import { judge } from "../judge/judge.ts";
import type { Verdict } from "../model/verdict.ts";
import type { PackageContext } from "./context.ts";
import { runJob } from "./job.ts";
import { keepOutcome, reuseOptions } from "./kept-outcomes.ts";
import { withRandomEnding } from "./random-endings.ts";

/** Gives an example's verdict, from a run or from the Outcome of an earlier pass. */
export function runAndJudge(
  job: Job,
  evidence: Evidence,
  context: PackageContext,
  onOutput?: (text: string) => void,
): Promise<Verdict> {
  const { project, stages } = context;
  // Whoever asks to see the output as it comes means to see the example run.
  const reuse = project.flags.nocapture ? {} : reuseOptions(job, stages.outcomes);
  // Output that has been shown cannot be taken back, so that run must be the only one.
  return judgeRun(onOutput ? { ...job, evaluateAll: true } : job, evidence, context, { ...reuse, onOutput });
}

/**
 * A failure counts only from a real run. And a package may be wrong to say that it has no side effects, so it counts
 * only from one in which no module was skipped on its word.
 */
async function judgeRun(job: Job, evidence: Evidence, context: PackageContext, options: RunOptions): Promise<Verdict> {
  const execution = await runJob(job, evidence, context, options);
  const { outcome } = execution;
  const verdict = judge({ ...evidence, execution });
  if (verdict.findings.length === 0) {
    keepOutcome(job, outcome, context.stages.outcomes);
  } else if (outcome.cached || outcome.skippedModules) {
    const again = outcome.cached ? job : { ...job, evaluateAll: true };
    return judgeRun(again, evidence, context, { listsInputs: options.listsInputs });
  }
  return outcome.cached ? { ...verdict, cached: true } : withRandomEnding(verdict, { job, outcome }, evidence, context);
}
