// An example that throws at random passes in one run and fails in the next, whatever the baseline says of it.
import type { Ending, Job, Outcome } from "tskeptic/runner";
import { openingOf, type Evidence } from "../judge/evidence.ts";
import type { Finding, Remark, Verdict } from "../model/verdict.ts";
import { writesBaseline } from "../options/options.ts";
import type { PackageContext } from "./context.ts";
import { outcomeOf } from "./job.ts";
import { reseeded } from "./variations.ts";

const CURE = "Mark it `no_run`, or take the chance out of it.";

/** Tries other random numbers on an example that has ended badly, or is about to be recorded, and says if they matter. */
export async function withRandomEnding(
  verdict: Verdict,
  { job, outcome }: { job: Job; outcome: Outcome },
  { source }: Evidence,
  context: PackageContext,
): Promise<Verdict> {
  const isRecorded = writesBaseline(context.project.flags);
  const isInQuestion = isRecorded || verdict.findings.some(isOfEnding);
  if (!isInQuestion || !outcome.drewRandom || !(await mayEndOtherwise(job, outcome, context))) return verdict;

  const hint = `It fails at random: with other random numbers it ends otherwise. ${CURE}`;
  const findings = verdict.findings.map((item) => (isOfEnding(item) ? { ...item, hint, atRandom: true } : item));
  const message = `How this example ends depends on random numbers, so no record of it will hold. ${CURE}`;
  const remarks: Remark[] = isRecorded ? [{ rule: "random-failure", at: openingOf(source), message }] : [];
  return { ...verdict, findings, remarks: [...verdict.remarks, ...remarks] };
}

/** A name or a module that is missing is so whatever is drawn, and each further timeout would be a long wait. */
function isOfEnding({ kind, runCause }: Finding): boolean {
  return kind === "exit" || kind === "expected-throw" || (kind === "thrown" && runCause?.kind === "error");
}

async function mayEndOtherwise(job: Job, { ending }: Outcome, context: PackageContext): Promise<boolean> {
  if (ending.kind === "timeout") return false;
  // One at a time, since an example may use a file or a port.
  for (const variation of reseeded(job)) {
    const other = (await outcomeOf(variation, context, {})).ending;
    if (other.kind === "timeout") return false;
    if (outlineOf(other) !== outlineOf(ending)) return true;
  }
  return false;
}

/** A message may hold a number that was drawn, so a throw is told by its place. */
function outlineOf(ending: Ending): string {
  return JSON.stringify([ending.kind, ending.kind === "thrown" && ending.thrown.frames[0]]);
}
