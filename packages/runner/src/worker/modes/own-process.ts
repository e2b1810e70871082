import { JobHolder } from "../base/job-holder.ts";
import { reportDetachedChildren } from "../job/detached-children.ts";
import { routeProcessEvents } from "../job/process-events.ts";
import type { RunningJob } from "../job/running-job.ts";
import { replaceStdio } from "../job/stdio.ts";
import { guardNetwork } from "../network/guard.ts";

/** Patches a Node process for the one job that it will run, in its main realm. */
export function dedicateProcessTo(job: RunningJob): void {
  const jobs = new JobHolder(job);
  guardNetwork(jobs);
  reportDetachedChildren(jobs);
  replaceStdio(jobs);
  routeProcessEvents(jobs);
}
