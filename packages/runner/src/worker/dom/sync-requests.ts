import { mayReach } from "../../protocol/addresses.ts";
import type { RunningJob } from "../job/running-job.ts";
import { refuseHost } from "../network/refusal.ts";

/**
 * Throws if the job may not reach this URL. A DOM makes a synchronous request from another process, whose sockets the
 * network guard does not see.
 */
export function guardSyncRequest(job: RunningJob, { protocol, hostname }: URL): void {
  const host = hostname.replace(/^\[|\]$/g, "");
  if (/^https?:$/.test(protocol) && !mayReach(job.options.network, host)) throw refuseHost(job, host);
}
