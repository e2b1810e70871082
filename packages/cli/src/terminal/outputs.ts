import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { reasonOf, statOf, UsageError, writeAtomically } from "@tskeptic/core";
import type { Flags, Project } from "@tskeptic/service";
import type { Reporter, ReporterContext, ReporterName, Sink } from "tskeptic/service";
import { createReporter } from "../report/create-reporter.ts";
import { chooseDestinations } from "./destinations.ts";
import { rerunWords, selectionWords } from "./rerun-words.ts";

type SharedContext = Omit<ReporterContext, "sink">;

/** The absolute paths of the files that reporters write. */
export function outputFiles(project: Project): string[] {
  const destinations = chooseDestinations(project.settingsOf(), {});
  return [...destinations.values()].flatMap((file) => (file ? resolve(project.cwd, file) : []));
}

/** One function that hands a run's events to every reporter, and writes their files when the run ends. */
export function createOutputs(
  project: Project,
  stdout: Sink,
  env: NodeJS.ProcessEnv,
  flags: Flags = project.flags,
): Reporter {
  const settings = project.settingsOf();
  const { cwd, documents } = project;
  const context: SharedContext = {
    cwd,
    env,
    rerun: rerunWords(flags, env),
    readDocument: (file) => documents.get(resolve(cwd, file)).text,
    showOutput: settings.showOutput ?? false,
    selection: selectionWords(flags),
    showFragments: settings.showFragments ?? false,
    showAdvice: settings.showAdvice ?? false,
    showUnchecked: settings.showUnchecked ?? false,
  };
  const reporters = Array.from(chooseDestinations(settings, env), ([name, file]) =>
    file ? createFileReporter(name, file, context) : createReporter(name, { ...context, sink: stdout }),
  );
  return (event) => {
    for (const reporter of reporters) reporter(event);
  };
}

function createFileReporter(name: ReporterName, file: string, context: SharedContext): Reporter {
  const path = resolve(context.cwd, file);
  if (statOf(path)?.isDirectory()) throw new UsageError(`--output-file ${file} is a folder. Name a file in it.`);
  const chunks: string[] = [];
  const reporter = createReporter(name, {
    ...context,
    // A file never gets colours.
    env: { ...context.env, FORCE_COLOR: undefined },
    sink: { write: (text) => chunks.push(text) },
  });
  return (event) => {
    reporter(event);
    if (event.type === "end") writeReport(path, chunks.join(""));
  };
}

function writeReport(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // A device or a pipe, such as /dev/stderr, must not be replaced by a file.
    const isSpecialFile = statOf(path)?.isFile() === false;
    if (isSpecialFile) writeFileSync(path, text);
    else writeAtomically(path, text);
  } catch (error) {
    // The path is the user's, so any failure is theirs to cure. Node refuses some paths before any system call.
    throw new UsageError(`--output-file ${path} cannot be written: ${reasonOf(error)}`, { cause: error });
  }
}
