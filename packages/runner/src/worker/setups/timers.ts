import type { ContextSetup } from "./setup.ts";

/** Cancels a job's timers when it throws or ends, so that none fires during the next job. */
export const timersSetup: ContextSetup = {
  apply(job) {
    if (job.kind !== "context") return {};
    const stop = (): void => job.timers.stop();
    return { halt: stop, undo: stop };
  },
};
