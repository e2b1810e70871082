import type { Thrown } from "../../protocol/job.ts";
import type { ContextJob } from "./context-job.ts";

/** How a comparison words it when two values differ in nothing but their realm. */
const DIFFERS_ONLY_IN_REALM = /same structure but are not reference-equal|identical name but a different prototype/;
/** These show a job the difference between the realms in ways that the bridge does not cover. */
const UNBRIDGED_MODULES = ["vm", "v8", "worker_threads", "inspector", "repl", "domain"];

/** Whether a failure is of a kind that a context can cause and a process of the job's own would not. */
export function mayBeContextFault({ message, code }: Thrown, { bridge, used }: ContextJob): boolean {
  if (code?.startsWith("ERR_VM_DYNAMIC_IMPORT")) return true;
  if (UNBRIDGED_MODULES.some((name) => used.has(name))) return true;
  return bridge.widened && (bridge.jobExtendedObject || DIFFERS_ONLY_IN_REALM.test(message));
}
