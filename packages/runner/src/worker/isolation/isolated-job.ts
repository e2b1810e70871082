import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { RunningJob } from "../job/running-job.ts";
import type { RealmBridge } from "../realm/bridge.ts";
import type { Realm } from "../realm/realm.ts";
import type { JobTimers } from "./timers.ts";

/** What the patches on Node's built-ins need of a job that runs in a context. */
export interface IsolatedJob extends RunningJob {
  readonly realm: Realm;
  readonly bridge: RealmBridge;
  readonly timers: JobTimers;
  /** Whether the worker may go on to another job after this one. */
  reusable: boolean;
}

/**
 * Makes a job that calls one of these methods the worker's last. It is for calls that leave state where no snapshot
 * can see it, or a handle that may outlast the job.
 */
export function retireOnCall(
  jobs: JobHolder<IsolatedJob>,
  owner: object,
  keys: string[],
  when: (args: unknown[]) => boolean = () => true,
): void {
  intercept(owner, keys, (call, args) => {
    if (when(args)) jobs.current.reusable = false;
    return call();
  });
}
