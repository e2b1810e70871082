import type { ChildProcess } from "node:child_process";
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { RunningJob } from "./running-job.ts";

/** A detached child leaves the worker's process group, so the parent needs its id to end it. Call it once. */
export function reportDetachedChildren(jobs: JobHolder<RunningJob>): void {
  const { prototype } = builtin("node:child_process").ChildProcess;
  intercept(prototype, ["spawn"], (call, [options], child) => {
    const result = call();
    const { pid } = child as ChildProcess;
    const { detached } = options as { detached?: boolean };
    if (detached && pid !== undefined) jobs.current.outbox.send({ type: "detached", pid });
    return result;
  });
}
