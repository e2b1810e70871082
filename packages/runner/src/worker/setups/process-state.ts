import { resetEnvironment } from "../isolation/environment.ts";
import type { ContextSetup } from "./setup.ts";

/** Puts back the environment variables and the exit code, which a job may change without retiring its worker. */
export const processStateSetup: ContextSetup = {
  apply(job) {
    if (job.kind !== "context") return {};
    return {
      undo() {
        if (!job.used.has("process")) return;
        resetEnvironment(job.shared.env);
        process.exitCode = undefined;
      },
    };
  },
};
