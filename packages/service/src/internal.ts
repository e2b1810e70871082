// What the cli package uses of the service besides its public face. None of this is published.

export { shortCommit } from "./model/commit.ts";
export {
  countByStatus,
  displayStatusOf,
  failedResults,
  resultsShownAs,
  type DisplayStatus,
} from "./model/display-status.ts";
export { describeDoubt, DOUBTS } from "./model/doubts.ts";
export { LINT_RULES } from "./model/lint-rules.ts";
export { byPlace, compare } from "./model/order.ts";
export { REPORTER_NAMES } from "./model/reporter.ts";
export { VERDICT_FLAGS, type Flags, type PrintOptions } from "./options/options.ts";
export { validateValue } from "./options/validate.ts";
export { Project } from "./project/project.ts";
export type { RerunCause } from "./service/client.ts";
export { runOnce } from "./service/run-once.ts";
export type { Services } from "./session/services.ts";
