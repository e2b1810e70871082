// Says what an Outcome depended on, and whether that is still so. No file's time is trusted: the job's modules are
// resolved and read again, as for a run, and compared by their content.
import type { Inputs, Job } from "../../protocol/job.ts";
import type { Trace } from "../../protocol/messages.ts";
import { memo } from "../base/memo.ts";
import { digestOf, entryDigest } from "../graph/digests.ts";
import type { ModuleGraph } from "../graph/graph.ts";
import type { ModuleNode } from "../graph/module-node.ts";
import { loadEntry } from "../graph/plan.ts";
import { handleModuleRequest } from "../graph/requests.ts";
import { Platform } from "./platform.ts";

const ENVIRONMENT = "process.env";

/** A job with its entry in its graph. */
interface LoadedJob {
  job: Job;
  graph: ModuleGraph;
  entry: ModuleNode;
}

/** It is read once for each graph, since that takes longer than to check a job. */
const currentPlatform = memo<ModuleGraph, Platform>(() => new Platform());

function digestOfInputs(job: Job, platform: string, modules: string[]): string {
  // An Outcome says for itself whether modules were skipped, and a temporary folder is new each time.
  const { entry: _entry, host: _host, evaluateAll: _evaluateAll, cwd, ...options } = job;
  const folder = job.setups?.tempdir ? undefined : cwd;
  return digestOf([options, folder, platform, modules]);
}

/** The Inputs of a job that a worker on `platform` has run. */
export async function inputsOf(loaded: LoadedJob, { touched, requests }: Trace, platform: Platform): Promise<Inputs> {
  const readsEnvironment = touched.includes(ENVIRONMENT);
  const modules = [await entryDigest(loaded.graph, loaded.entry), ...requests.map(({ answer }) => answer)];
  return {
    touched: [...touched.filter((name) => name !== ENVIRONMENT), ...platform.touched],
    readsEnvironment,
    requests: requests.map(({ request }) => request),
    digest: digestOfInputs(loaded.job, platform.digest(readsEnvironment), modules),
  };
}

/** Whether a job that touched nothing would meet the same Inputs again. */
export async function isUnchanged(loaded: LoadedJob, inputs: Inputs): Promise<boolean> {
  if (inputs.touched.length > 0) return false;
  await loadEntry(loaded.graph, loaded.entry);
  // An answer depends on its importer, so the modules are loaded in the order in which the job met them.
  const modules = [await entryDigest(loaded.graph, loaded.entry)];
  for (const request of inputs.requests) modules.push((await handleModuleRequest(loaded, request)).digest);
  const platform = currentPlatform(loaded.graph).digest(inputs.readsEnvironment);
  return inputs.digest === digestOfInputs(loaded.job, platform, modules);
}
