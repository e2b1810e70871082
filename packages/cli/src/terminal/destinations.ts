import { UsageError } from "@tskeptic/core";
import { REPORTER_NAMES, type PrintOptions } from "@tskeptic/service";
import type { ReporterName } from "tskeptic/service";

/** A program parses what these write, so nothing else may write to the same stream. */
const MACHINE_READABLE: readonly ReporterName[] = ["json", "junit", "tap", "sarif"];

/** The reporters of a run, each with its file. One without a file writes to standard output. */
type Destinations = Map<ReporterName, string | undefined>;

/** The reporters that are asked for, and those that join by themselves: `default`, and `github` under GitHub Actions. */
export function chooseDestinations(options: PrintOptions, env: NodeJS.ProcessEnv): Destinations {
  const { reporter: reporters = [], outputFile: files = [] } = options;
  const destinations = requestedDestinations(reporters, files);

  const onStdout = [...destinations.keys()].filter((name) => !destinations.get(name));
  const stdoutIsParsed = onStdout.some((name) => MACHINE_READABLE.includes(name));
  if (stdoutIsParsed && onStdout.length > 1) {
    throw new UsageError(
      `The ${onStdout.join(" and ")} reporters cannot share standard output. Give all but one an --output-file.`,
    );
  }

  const stdoutIsUnused = onStdout.every((name) => name === "github") && !reporters.includes("github");
  if (stdoutIsUnused && !destinations.has("default")) destinations.set("default", undefined);
  const canAnnotate = env.GITHUB_ACTIONS === "true" && !stdoutIsParsed;
  if (canAnnotate && !destinations.has("github")) destinations.set("github", undefined);
  return destinations;
}

/** Whether a reporter that a program reads has standard output. */
export function isStdoutParsed(options: PrintOptions): boolean {
  return [...chooseDestinations(options, {})].some(([name, file]) => !file && MACHINE_READABLE.includes(name));
}

/** Each of `files` is `NAME=FILE`, or a bare file for the last of `reporters`. */
function requestedDestinations(reporters: readonly ReporterName[], files: readonly string[]): Destinations {
  const destinations: Destinations = new Map(reporters.map((name) => [name, undefined]));
  for (const item of files) {
    const named = REPORTER_NAMES.find((name) => item.startsWith(`${name}=`));
    const name = named ?? reporters.at(-1);
    if (!name) {
      throw new UsageError(`--output-file ${item} needs a reporter, as in --reporter junit --output-file ${item}.`);
    }
    if (destinations.get(name)) {
      throw new UsageError(`The ${name} reporter is given two files. Write --output-file NAME=FILE for each reporter.`);
    }
    destinations.set(name, named ? item.slice(`${named}=`.length) : item);
  }
  return destinations;
}
