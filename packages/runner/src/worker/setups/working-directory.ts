import type { ContextSetup } from "./setup.ts";

/** Moves to the job's directory. If that does not exist, the job fails. Each job moves, so nothing is undone. */
export const workingDirectorySetup: ContextSetup = {
  apply: (job) => ({
    beforeEntry() {
      process.chdir(job.options.cwd);
      return undefined;
    },
  }),
};
