import type { JobMessage } from "../../protocol/messages.ts";
import { builtin } from "../base/builtin.ts";
import { JobHolder } from "../base/job-holder.ts";
import { startHeartbeat } from "../job/heartbeat.ts";
import { RunningJob } from "../job/running-job.ts";
import { redirectGetBuiltinModule } from "../loader/get-builtin-module.ts";
import { Loader, type LoaderServices } from "../loader/loader.ts";
import { mainRealm } from "../realm/realm.ts";
import { CONTEXT_SETUPS } from "../setups/list.ts";
import { applySetups, type StandaloneJob } from "../setups/setup.ts";
import { runEntry } from "./entry.ts";
import { dedicateProcessTo } from "./own-process.ts";

function createJob(message: JobMessage, services: LoaderServices): StandaloneJob {
  const realm = mainRealm();
  const job = new RunningJob(message, services.outbox);
  const loader = new Loader(job, realm, services, builtin);
  return Object.assign(job, { kind: "standalone" as const, realm, loader });
}

/** Runs one job in the worker's main realm. The process ends when the job does. */
export function runStandalone(message: JobMessage, services: LoaderServices): void {
  services.modules.allowNativeImport();
  const job = createJob(message, services);
  redirectGetBuiltinModule(new JobHolder(job));
  dedicateProcessTo(job);
  const setups = applySetups(CONTEXT_SETUPS, job);
  job.start();
  startHeartbeat(job.outbox);
  runEntry(job, setups);
}
