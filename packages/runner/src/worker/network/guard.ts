// A guard against accidents, not against code that means to get past it.
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { RunningJob } from "../job/running-job.ts";
import { guardDns } from "./dns.ts";
import { NETWORK_REFUSED } from "./refusal.ts";
import { guardDatagrams, guardSockets } from "./sockets.ts";

/** `fetch` says only "fetch failed", and keeps the reason as a cause. This puts a refusal in the message. */
function explainFetch(jobs: JobHolder<RunningJob>): void {
  intercept(globalThis, ["fetch"], (call) => {
    const response = call() as Promise<Response>;
    if (jobs.current.options.network === "all") return response;
    // It is made now, so that its stack holds the caller.
    const explained = new TypeError("fetch failed");
    return response.catch((error: unknown) => {
      const cause = (error as { cause?: NodeJS.ErrnoException } | undefined)?.cause;
      if (cause?.code !== NETWORK_REFUSED) throw error;
      throw Object.assign(explained, { message: `fetch failed. ${cause.message}`, cause });
    });
  });
}

/** Holds Node's network functions to the current job's policy from here on. Call it once. */
export function guardNetwork(jobs: JobHolder<RunningJob>): void {
  guardSockets(jobs);
  guardDatagrams(jobs);
  guardDns(jobs);
  explainFetch(jobs);
}
