import type { Job } from "tskeptic/runner";
import type { Evidence } from "../judge/evidence.ts";
import { judge } from "../judge/judge.ts";
import type { Verdict } from "../model/verdict.ts";
import type { PackageContext } from "./context.ts";
import { runJob } from "./job.ts";

/**
 * Runs an example, and gives its verdict. A package may be wrong to say that it has no side effects, so a failure
 * counts only from a run in which no module was skipped on its word.
 */
export async function runAndJudge(
  job: Job,
  evidence: Evidence,
  context: PackageContext,
  onOutput?: (text: string) => void,
): Promise<Verdict> {
  // Output that has been shown cannot be taken back, so that run must be the only one.
  const execution = await runJob(onOutput ? { ...job, evaluateAll: true } : job, evidence, context, onOutput);
  const verdict = judge({ ...evidence, execution });
  const needsConfirming = verdict.findings.length > 0 && execution.outcome.skippedModules;
  return needsConfirming ? runAndJudge({ ...job, evaluateAll: true }, evidence, context) : verdict;
}
