// The passing Outcomes that the cache keeps from run to run. The runner decides whether one still holds.
import type { Memo } from "@tskeptic/core";
import type { Job, Outcome, RunOptions } from "tskeptic/runner";

/** A shorter value, such as `1` or `true`, is found in most output by chance. */
const MIN_SECRET_LENGTH = 6;

/** This only finds a job's Outcome. All else that it depended on is in its `inputs`. */
function keyOf({ path, entry }: Job): string[] {
  return [path, entry.code];
}

/** What lets the runner reuse the job's last passing Outcome, and lets the next one be kept. */
export function reuseOptions(job: Job, kept: Memo): RunOptions {
  return kept.isSaved ? { listsInputs: true, earlier: kept.recall(keyOf(job)) as Outcome | undefined } : {};
}

/** Keeps the Outcome of a job that passed, unless it could never be reused. */
export function keepOutcome(job: Job, outcome: Outcome, kept: Memo): void {
  const { inputs, cached } = outcome;
  if (cached) kept.renew(keyOf(job));
  else if (inputs?.touched.length === 0 && !quotesEnvironment(outcome)) kept.replace(keyOf(job), outcome);
}

/** A variable may hold a secret, which must not be written to the disk. */
function quotesEnvironment({ inputs, ending, output, messages }: Outcome): boolean {
  if (!inputs?.readsEnvironment) return false;
  const text = JSON.stringify([ending, output, messages, inputs.requests.map(({ specifier }) => specifier)]);
  const values = Object.values(process.env).filter((value = "") => value.length >= MIN_SECRET_LENGTH);
  return values.some((value) => text.includes(JSON.stringify(value).slice(1, -1)));
}
