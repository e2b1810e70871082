import { STACK_DEPTH } from "../job/thrown.ts";
import type { ContextSetup } from "./setup.ts";

/** Has the context's errors keep enough frames to place a failure in the job's own code. */
export const stackDepthSetup: ContextSetup = {
  apply(job) {
    job.realm.global.Error.stackTraceLimit = STACK_DEPTH;
    return {};
  },
};
