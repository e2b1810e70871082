export { CompilerError, UsageError } from "tskeptic/core";
export type { LintLevel, LintRule } from "./options/lint-rules.ts";
export type { Options, Settings } from "./options/options.ts";
export { settingsSchema } from "./options/schema.ts";
export { doctest } from "./pipeline/doctest.ts";
export { createReporter } from "./report/create-reporter.ts";
export type * from "./report/report.ts";
export type { Reporter, ReporterContext, ReporterName, Sink } from "./report/reporter.ts";
