// What the cli package uses of the service besides its public face. None of this is published.

export { isConfiguration } from "./impact/configuration.ts";
export { DependencyGraph, mayRead } from "./impact/dependency-graph.ts";
export { fingerprintOf } from "./impact/fingerprint.ts";
export { impactOf, type Impact } from "./impact/impact.ts";
export { importsAffectedExport, traceCode, tracingEnvironment, type FileImport } from "./impact/imports.ts";
export { allParse } from "./impact/parses.ts";
export { shortCommit } from "./model/commit.ts";
export { byPlace, compare } from "./model/order.ts";
export { REPORTER_NAMES } from "./model/reporter.ts";
export { type Verdict } from "./model/verdict.ts";
export { VERDICT_FLAGS, type Flags, type PrintOptions } from "./options/options.ts";
export { validateValue } from "./options/validate.ts";
export { type Candidate } from "./project/candidate.ts";
export { Project } from "./project/project.ts";
export { type Rerun } from "./project/rerun.ts";
export { Run, runOnce } from "./run/run.ts";
export { Services } from "./session/services.ts";
