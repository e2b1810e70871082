export { CompilerError, UsageError } from "tskeptic/core";
export type { LintLevel, LintRule } from "./model/lint-rules.ts";
export type { Options, Settings } from "./options/options.ts";
export { settingsSchema } from "./options/schema.ts";
export { doctest } from "./run/doctest.ts";
export { createReporter } from "./report/create-reporter.ts";
export type * from "./model/report.ts";
export type { Reporter, ReporterContext, ReporterName, Sink } from "./model/reporter.ts";
export type { Assumption, Doubt, Lack } from "tskeptic/core";
