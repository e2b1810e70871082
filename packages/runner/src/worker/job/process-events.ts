import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { RunningJob } from "./running-job.ts";

/**
 * Tells the current job of each step towards the process's exit, which Node announces through `process.emit`.
 * Ordinary listeners would not do, since the job could see and remove them. Call it once.
 */
export function routeProcessEvents(jobs: JobHolder<RunningJob>): void {
  intercept(process, ["exit"], (call) => {
    jobs.current.onExitCall();
    return call();
  });
  intercept(process, ["emit"], (call, [event, value]) => jobs.current.onProcessEvent(event, value, call));
}
