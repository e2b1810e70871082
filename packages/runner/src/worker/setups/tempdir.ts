import { builtin } from "../base/builtin.ts";
import type { ContextSetup } from "./setup.ts";

/**
 * Moves to an empty folder inside the one that the parent made for the job, and will remove. A job that is started
 * again in a process of its own thus finds nothing of its first attempt.
 */
export const tempdirSetup: ContextSetup = {
  apply(job) {
    if (!job.options.setups?.tempdir) return {};
    return {
      beforeEntry() {
        process.chdir(builtin("node:fs").mkdtempSync("example-"));
        return undefined;
      },
      // Windows cannot remove a folder that a process is in.
      undo: () => process.chdir(builtin("node:os").tmpdir()),
    };
  },
};
