import { isSelfContained, touchOnCall } from "../isolation/touches.ts";
import type { ContextSetup } from "./setup.ts";

/** Notes the built-ins that a job takes, and the ways out that the language itself has besides the draws. */
export const touchesSetup: ContextSetup = {
  apply(job) {
    if (job.kind !== "context") return {};
    // Node itself loads the DOM's package, so nothing that it does is seen.
    if (job.options.setups?.dom) job.touched.add("dom");
    job.onUse((name) => {
      if (!isSelfContained(name)) job.touched.add(name);
    });

    const { jobs } = job.shared;
    const { global } = job.realm;
    const { WebAssembly } = global as { WebAssembly?: object };
    touchOnCall(jobs, "garbage collection", global.WeakRef.prototype, ["deref"]);
    touchOnCall(jobs, "garbage collection", global.FinalizationRegistry.prototype, ["register"]);
    touchOnCall(jobs, "threads", global.Atomics, ["wait", "waitAsync"]);
    if (WebAssembly) touchOnCall(jobs, "threads", WebAssembly, ["compile", "instantiate"]);
    return {};
  },
};
