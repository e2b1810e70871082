import type { ContextSetup } from "./setup.ts";

/** These give a job nothing of the host's but errors and promises, so the basic bridge is enough for them. */
const BASIC_MODULES = new Set(["assert", "assert/strict"]);

/** Makes the values that come from Node's built-ins look like the context's own. */
export const realmBridgeSetup: ContextSetup = {
  apply(job) {
    if (job.kind !== "context") return {};
    const { bridge } = job;
    bridge.open();
    job.onUse((name) => {
      if (!BASIC_MODULES.has(name)) bridge.widen();
    });
    return { undo: () => bridge.close() };
  },
};
