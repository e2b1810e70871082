import type { Lease } from "../isolation/lease.ts";
import type { Thrown } from "../../protocol/job.ts";

/** How a comparison words it when two values differ in nothing but their realm. */
const SAME_BUT_FOR_REALM = /same structure but are not reference-equal|identical name but a different prototype/;
const BEYOND_THE_SEAM = ["vm", "v8", "worker_threads", "inspector", "repl", "domain"];

/** Whether a failure is of a kind that a context can cause and a process of the job's own would not. */
export function suspectsContext({ message, code }: Thrown, { seam, touched }: Lease): boolean {
  if (code?.startsWith("ERR_VM_DYNAMIC_IMPORT")) return true;
  return (
    (seam.widened && (seam.extendsObject || SAME_BUT_FOR_REALM.test(message))) ||
    BEYOND_THE_SEAM.some((name) => touched.has(name))
  );
}
