import type { SetupOptions } from "../../protocol/job.ts";
import type { Loader } from "../loader/loader.ts";
import type { ContextSetup } from "./setup.ts";

async function importInTurn(loader: Loader, preload: NonNullable<SetupOptions["preload"]>): Promise<void> {
  for (const specifier of preload.specifiers) {
    await loader.evaluate(loader.requests.plan(specifier, { path: preload.importer }, "import"));
  }
}

/** Evaluates modules in the job's context before its entry, and before all that the entry imports. */
export const preloadSetup: ContextSetup = {
  apply(job) {
    const preload = job.options.setups?.preload;
    return preload ? { beforeEntry: () => importInTurn(job.loader, preload) } : {};
  },
};
