import { isNodeIn } from "@tskeptic/code";
import type { SetupHooks, WorkerJob } from "../setups/setup.ts";

/** From this version on, Node evaluates a main ES module at once, unless it or an import has a top-level `await`. */
const EVALUATES_AT_ONCE = isNodeIn(">=26.14");

function evaluateEntry(job: WorkerJob, setups: Required<SetupHooks>): void {
  setups.onEntry();
  const run = (): void => {
    job.loader.runEntry(
      () => job.onEntryFinished(),
      (error, failedModule) => job.onEntryFailed(error, failedModule),
    );
  };
  // Within a microtask, a module's promises come ahead of its `nextTick`s.
  const needsMicrotask = job.loader.entry.format === "module" && (job.options.plan.async || !EVALUATES_AT_ONCE);
  if (needsMicrotask) void Promise.resolve().then(run);
  else run();
}

/** Lets the set-ups finish, and then runs the entry of a job that has started. */
export function runEntry(job: WorkerJob, setups: Required<SetupHooks>): void {
  const failToLoad = (error: unknown): void => job.onEntryFailed(error, job.options.plan.root);
  let pending: Promise<unknown> | undefined;
  try {
    pending = setups.beforeEntry();
  } catch (error) {
    failToLoad(error);
    return;
  }
  if (pending) pending.then(() => evaluateEntry(job, setups), failToLoad);
  else evaluateEntry(job, setups);
}
