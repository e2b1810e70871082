// `tskeptic/service`: what tests a project's examples, without the command and its reporters. All of this is public.

export type { LintLevel, LintRule } from "./model/lint-rules.ts";
export type * from "./model/report.ts";
export type { Reporter, ReporterContext, ReporterName, Sink } from "./model/reporter.ts";
export type { Options, Settings } from "./options/options.ts";
export { settingsSchema } from "./options/schema.ts";
export { doctest } from "./service/doctest.ts";
export { ProjectService, type RunOptions } from "./service/project-service.ts";
