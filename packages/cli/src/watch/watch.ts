import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CompilerError, isDocumentPath, isWithin, statOf, UsageError } from "@tskeptic/core";
import { explain, type Terminal } from "../terminal/terminal.ts";
import { createOutputs, outputFiles } from "../terminal/outputs.ts";
import type { Flags } from "../options/options.ts";
import { Project } from "../project/project.ts";
import { Run } from "../run/run.ts";
import { Services } from "../session/services.ts";
import type { RunEvent } from "../model/report.ts";
import { Changes, type Change } from "./changes.ts";
import { Planner } from "./planner.ts";

/** A file's time comes from a clock that may lag by this much. */
const FILE_CLOCK_MS = 12;

/** Tests everything, then what each change can affect, until the terminal's signal ends it. */
export async function watch(flags: Flags, terminal: Terminal): Promise<number> {
  if (flags.updateBaseline || flags.list)
    throw new UsageError(`--watch cannot go with ${flags.list ? "--list" : "--update-baseline"}. Leave one out.`);
  const { root } = (await Project.load(flags)).workspace;
  const changes = new Changes(root.directory, (error) =>
    terminal.stderr.write(`doctest: some files cannot be watched: ${String(error)}\n`),
  );
  const watcher = new Watcher(flags, terminal);
  try {
    await changes.ready;
    await watcher.round(undefined);
    while (!terminal.signal.aborted) await watcher.round(await changes.next(terminal.signal));
    return 0;
  } finally {
    await Promise.all([changes.close(), watcher.services.close()]);
  }
}

class Watcher {
  readonly services: Services = new Services();
  readonly #flags: Flags;
  readonly #terminal: Terminal;
  readonly #planner = new Planner();
  /** The last run that ended well. Its Programs are kept until the next has been made, which reuses their files. */
  #last: { run: Run; project: Project; ended: number } | undefined;

  constructor(flags: Flags, terminal: Terminal) {
    [this.#flags, this.#terminal] = [flags, terminal];
  }

  async round(batch: ReadonlyMap<string, Change> | undefined): Promise<void> {
    const changes = batch && new Map([...batch].filter(([path]) => !this.#isOurs(path)));
    if (changes?.size === 0) return;
    try {
      await this.#round(changes);
    } catch (error) {
      if (this.#terminal.signal.aborted) return;
      explain(error, this.#terminal);
      this.#last = undefined;
      if (error instanceof CompilerError) await this.services.stopCompilers();
      this.#say("Waiting for changes.");
    }
  }

  async #round(changes: ReadonlyMap<string, Change> | undefined): Promise<void> {
    const last = this.#last;
    const project = await Project.load(this.#flags);
    const paths = [...(changes?.keys() ?? [])];
    const partial = last && changes && !paths.some((path) => this.#planner.isConfiguration(path, last.project));
    const { rerun, outdated } = partial
      ? await this.#planner.after(changes, project, last.run.parsers)
      : this.#planner.everything();
    this.services.forget(outdated);
    if (!rerun) return this.#planner.learn(project, undefined, paths);

    const tell = createOutputs(project, this.#terminal.stdout, this.#terminal.env);
    const onEvent = (event: RunEvent): void => void (event.type !== "end" && tell(event));
    const run = new Run(project, { ...this.#flags, onEvent }, this.services, rerun);
    const report = await run.execute();
    const ended = Date.now();
    // What is saved in answer to the report must not seem to have been written by the run.
    await sleep(FILE_CLOCK_MS);
    tell({ type: "end", report });
    this.#last = { run, project, ended };
    const standing = this.#planner.failing - report.summary.failed;
    this.#say(`${standing > 0 ? `${standing} failing from earlier runs. ` : ""}Waiting for changes.`);
    await Promise.all([last?.run.supply.dispose(), this.#planner.learn(project, run, paths), run.parsers.preload()]);
  }

  /** A file that a run wrote, as a report or from an example, must not start the next one. */
  #isOurs(path: string): boolean {
    if (!this.#last) return false;
    const { project, ended } = this.#last;
    if (this.#flags.persist && isWithin(resolve(project.cwd, this.#flags.persist), path)) return true;
    if (outputFiles(project).includes(path)) return true;
    const changed = statOf(path)?.mtimeMs ?? 0;
    return (
      !isDocumentPath(path) &&
      !this.#planner.isConfiguration(path, project) &&
      !this.#planner.isImported(path) &&
      changed >= project.loadedAt &&
      changed <= ended + 1
    );
  }

  #say(text: string): void {
    this.#terminal.stderr.write(`${text}\n`);
  }
}
