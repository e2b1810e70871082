import type { Options } from "../options/options.ts";
import type { Report } from "../model/report.ts";
import { runOnce } from "./run-once.ts";

/**
 * Does what the command does, prints nothing, and returns the report. Examples that fail are in the report; it
 * rejects only for a `UsageError`, a `CompilerError` or an aborted `signal`.
 *
 * @example
 * ```ts standalone timeout=60000
 * import { doctest } from "tskeptic";
 *
 * const report = await doctest({ filter: "settingsSchema", noRun: true });
 * report.summary.passed; // => 1
 * ```
 */
export function doctest(options: Options = {}): Promise<Report> {
  return runOnce(options, {});
}
