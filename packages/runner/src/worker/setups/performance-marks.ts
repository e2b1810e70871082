import type { ContextSetup } from "./setup.ts";

/** Clears the marks and measures that a job made, since the process has one timeline for all its jobs. */
export const performanceMarksSetup: ContextSetup = {
  apply(job) {
    if (job.kind !== "context") return {};
    return {
      undo() {
        if (!job.used.has("performance") && !job.used.has("perf_hooks")) return;
        performance.clearMarks();
        performance.clearMeasures();
      },
    };
  },
};
