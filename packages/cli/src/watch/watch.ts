import { resolve } from "node:path";
import { CompilerError, isDocumentPath, isWithin, statOf, UsageError } from "@tskeptic/core";
import { explain, type Terminal } from "../command/command.ts";
import { createOutputs } from "../command/outputs.ts";
import type { Flags } from "../options/options.ts";
import { Project } from "../pipeline/project.ts";
import { Run } from "../pipeline/run.ts";
import { Services } from "../pipeline/services.ts";
import { Changes, type Change } from "./changes.ts";
import { Planner } from "./planner.ts";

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
    const rerun = partial ? await this.#planner.after(changes, project, last.run.parsers) : this.#planner.everything();
    this.services.forget(partial ? paths : undefined);
    if (!rerun) return this.#planner.learn(project, undefined, paths);

    const run = new Run(
      project,
      { ...this.#flags, onEvent: createOutputs(project, this.#terminal.stdout, this.#terminal.env) },
      this.services,
      rerun,
    );
    const { summary } = await run.execute();
    this.#last = { run, project, ended: Date.now() };
    const standing = this.#planner.failing - summary.failed;
    this.#say(`${standing > 0 ? `${standing} failing from earlier runs. ` : ""}Waiting for changes.`);
    await Promise.all([last?.run.supply.dispose(), this.#planner.learn(project, run, paths), run.parsers.preload()]);
  }

  /** A file that a run wrote, as a report or from an example, must not start the next one. */
  #isOurs(path: string): boolean {
    if (!this.#last) return false;
    const { project, ended } = this.#last;
    if (this.#flags.persist && isWithin(resolve(project.cwd, this.#flags.persist), path)) return true;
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
