import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { reasonOf, statOf, UsageError, writeAtomically } from "@tskeptic/core";
import type { Flags } from "../options/options.ts";
import type { Project } from "../project/project.ts";
import { createReporter } from "../report/create-reporter.ts";
import { REPORTER_NAMES, type Reporter, type ReporterName, type Sink } from "../model/reporter.ts";
import { rerunWords } from "./rerun-words.ts";

/** These own their stream: a parser reads it. */
const FOR_MACHINES: readonly ReporterName[] = ["json", "junit", "tap"];

/** Each reporter that is asked for, with its file; without one, it writes to standard output. */
function destinations(
  { reporter = [], outputFile = [] }: Flags,
  env: NodeJS.ProcessEnv,
): Map<ReporterName, string | undefined> {
  const files = new Map<ReporterName, string | undefined>(reporter.map((name) => [name, undefined]));
  for (const item of outputFile) {
    const named = REPORTER_NAMES.find((name) => item.startsWith(`${name}=`));
    const name = named ?? reporter.at(-1);
    if (!name)
      throw new UsageError(`--output-file ${item} needs a reporter, as in --reporter junit --output-file ${item}.`);
    if (files.get(name))
      throw new UsageError(`The ${name} reporter is given two files. Write --output-file NAME=FILE for each reporter.`);
    files.set(name, named ? item.slice(named.length + 1) : item);
  }
  const printing = [...files].flatMap(([name, file]) => (file ? [] : name));
  if (printing.length > 1 && printing.some((name) => FOR_MACHINES.includes(name))) {
    throw new UsageError(
      `The ${printing.join(" and ")} reporters cannot share standard output. Give all but one an --output-file.`,
    );
  }
  if (printing.every((name) => name === "github") && !files.has("default") && !reporter.includes("github"))
    files.set("default", undefined);
  if (env.GITHUB_ACTIONS === "true" && !files.has("github") && !printing.some((name) => FOR_MACHINES.includes(name)))
    files.set("github", undefined);
  return files;
}

/** The files that reporters write. */
export function outputFiles(project: Project): string[] {
  return [...destinations(project.settingsOf(), {}).values()].flatMap((file) =>
    file ? resolve(project.cwd, file) : [],
  );
}

/** One function that hands a run's events to every reporter, and writes their files when it ends. */
export function createOutputs(project: Project, stdout: Sink, env: NodeJS.ProcessEnv): Reporter {
  const settings = project.settingsOf();
  const { cwd, documents } = project;
  const context = {
    cwd,
    rerun: rerunWords(project, env),
    readDocument: (file: string) => documents.get(resolve(cwd, file)).text,
    showOutput: settings.showOutput ?? false,
    showUnchecked: settings.showUnchecked ?? false,
  };
  const reporters = Array.from(destinations(settings, env), ([name, file]): Reporter => {
    if (!file) return createReporter(name, { ...context, env, sink: stdout });
    const path = resolve(cwd, file);
    if (statOf(path)?.isDirectory()) throw new UsageError(`--output-file ${file} is a folder. Name a file in it.`);
    let text = "";
    const reporter = createReporter(name, {
      ...context,
      env: { ...env, FORCE_COLOR: undefined },
      sink: { write: (more) => (text += more) },
    });
    return (event) => {
      reporter(event);
      if (event.type === "end") write(path, text);
    };
  });
  return (event) => reporters.forEach((reporter) => reporter(event));
}

function write(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // A device or a pipe, such as /dev/stderr, must not be replaced by a file.
    if (statOf(path)?.isFile() === false) writeFileSync(path, text);
    else writeAtomically(path, text);
  } catch (error) {
    throw new UsageError(`--output-file ${path} cannot be written: ${reasonOf(error)}`, { cause: error });
  }
}
