import type { SetupHooks, WorkerJob } from "../setups/setup.ts";

function evaluateEntry(job: WorkerJob, setups: Required<SetupHooks>): void {
  setups.onEntry();
  const run = (): void => {
    job.loader.runEntry(
      () => job.onEntryFinished(),
      (error, failedModule) => job.onEntryFailed(error, failedModule),
    );
  };
  // Node evaluates an ES module within a microtask, which puts its promises ahead of its `nextTick`s.
  if (job.loader.entry.format === "module") void Promise.resolve().then(run);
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
