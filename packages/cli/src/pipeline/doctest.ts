import type { Options } from "../options/options.ts";
import { validateOptions } from "../options/validate.ts";
import type { Report } from "../report/report.ts";
import { Project } from "./project.ts";
import { Run } from "./run.ts";
import { Services } from "./services.ts";

/**
 * Does what the command does, prints nothing, and returns the report. Examples that fail are in the report; it
 * rejects only for a `UsageError`, a `CompilerError` or an aborted `signal`.
 *
 * @example
 * ```ts standalone timeout=60000
 * import { doctest } from "tskeptic";
 *
 * const report = await doctest({ paths: ["README.md"], noRun: true });
 * report.summary.failed; // => 0
 * ```
 */
export async function doctest(options: Options = {}): Promise<Report> {
  const valid = validateOptions(options);
  return runOnce(await Project.load(valid), valid);
}

export async function runOnce(project: Project, options: Options): Promise<Report> {
  const services = new Services();
  try {
    return await new Run(project, options, services).execute();
  } finally {
    await services.close();
  }
}
