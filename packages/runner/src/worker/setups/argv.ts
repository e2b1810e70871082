import type { ContextSetup } from "./setup.ts";

/** Gives the job the `process.argv` that `node ENTRY` would. Each job gets a new one, so nothing is undone. */
export const argvSetup: ContextSetup = {
  apply(job) {
    process.argv = [process.execPath, job.loader.entry.path];
    return {};
  },
};
