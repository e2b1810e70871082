// The extension point for what is done to a job's fresh context. To add a set-up, write a file in this folder that
// exports a `ContextSetup`, and put it in the list in `list.ts`.
import type { JobMessage } from "../../protocol/messages.ts";
import type { ContextJob } from "../isolation/context-job.ts";
import type { RunningJob } from "../job/running-job.ts";
import type { Loader } from "../loader/loader.ts";
import type { Realm } from "../realm/realm.ts";

/** A job that has a worker to itself. The worker's main realm serves as its context. */
export interface StandaloneJob extends RunningJob<JobMessage> {
  readonly kind: "standalone";
  readonly realm: Realm;
  readonly loader: Loader;
}

/** A job as a set-up sees it: with its `options`, its `realm.global` and its `loader`. */
export type WorkerJob = ContextJob | StandaloneJob;

export interface ContextSetup {
  /**
   * Changes the job's context, before the job starts. It is called for every job, so it should return at once if the
   * job's options do not ask for it. It must not throw or load modules: `beforeEntry` is for that.
   */
  apply(job: WorkerJob): SetupHooks;
}

/** What one set-up has still to do for one job. */
export interface SetupHooks {
  /**
   * Called once every set-up is applied and the job has started, so its time and its output are the job's. The entry
   * waits for a promise that it returns. If it throws or rejects, the job fails as if an import had.
   */
  beforeEntry?(): Promise<unknown> | undefined;
  /** Called once every `beforeEntry` is done, just before the entry and its imports are evaluated. */
  onEntry?(): void;
  /** Called when the job has thrown, to stop whatever would keep the event loop turning. */
  halt?(): void;
  /**
   * Called when the job has ended, to put back what was changed outside the context. It is not called if the process
   * ends with the job, which may be by a kill, so anything outside the process is for the parent to remove.
   */
  undo?(): void;
}

/** Calls each `beforeEntry` in turn. It stays synchronous until one of them returns a promise. */
function runBeforeEntry(hooks: SetupHooks[], first = 0): Promise<unknown> | undefined {
  for (let index = first; index < hooks.length; index++) {
    const pending = hooks[index]?.beforeEntry?.();
    if (pending) return pending.then(() => runBeforeEntry(hooks, index + 1));
  }
  return undefined;
}

/** Applies the set-ups in order, and returns their hooks as one. They are halted and undone in reverse order. */
export function applySetups(setups: readonly ContextSetup[], job: WorkerJob): Required<SetupHooks> {
  const hooks = setups.map((setup) => setup.apply(job));
  const lastFirst = hooks.toReversed();
  return {
    beforeEntry: () => runBeforeEntry(hooks),
    onEntry() {
      for (const hook of hooks) hook.onEntry?.();
    },
    halt() {
      for (const hook of lastFirst) hook.halt?.();
    },
    undo() {
      for (const hook of lastFirst) hook.undo?.();
    },
  };
}
