export { CompilerError, UsageError } from "tskeptic/core";
export type { Assumption, Doubt, Lack } from "tskeptic/core";
export * from "tskeptic/service";
export { createReporter } from "./report/create-reporter.ts";
