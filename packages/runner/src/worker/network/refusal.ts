import type { RunningJob } from "../job/running-job.ts";

export const NETWORK_REFUSED = "ERR_NETWORK_REFUSED";

const CURE = "Give the example the `network` attribute to allow it, or `no_run` to check it without running it.";

/** Notes that the job was refused this host, and returns the error to fail its call with. */
export function refuseHost(job: RunningJob, host: string): Error {
  job.networkRefused = true;
  const limit = job.options.network === "none" ? "no host" : "only this machine";
  const error = new Error(`Refused to reach ${host}: examples may reach ${limit}. ${CURE}`);
  job.networkErrors.set(error.message, NETWORK_REFUSED);
  return Object.assign(error, { code: NETWORK_REFUSED });
}

/** Gives `error` to the callback that ends `args`, as Node would. Returns false if there is none. */
export function failThroughCallback(error: Error, args: unknown[]): boolean {
  const callback = args.at(-1);
  if (typeof callback !== "function") return false;
  process.nextTick(callback, error);
  return true;
}
