import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CompilerError, isDocumentPath, isWithin, statOf, UsageError } from "@tskeptic/core";
import { allParse, isConfiguration, Project, Run, Services, type Flags, type Rerun } from "@tskeptic/service";
import type { RunEvent } from "tskeptic/service";
import { createOutputs, outputFiles } from "../terminal/outputs.ts";
import { printError, type Terminal } from "../terminal/terminal.ts";
import type { FileChanges } from "./file-watcher.ts";
import { PolledFiles } from "./polled-files.ts";
import { RerunPlanner } from "./rerun-planner.ts";
import { SelectionTracker } from "./selection-tracker.ts";

/** A file's modification time comes from a clock that may lag `Date.now()` by this much. */
const FILE_CLOCK_LAG_MS = 12;

interface FinishedRun {
  run: Run;
  project: Project;
  endedAt: number;
}

/** The runs of one `--watch`. They share compilers, workers, and the record of what each example depends on. */
export class WatchSession {
  readonly #flags: Flags;
  readonly #terminal: Terminal;
  readonly #services = new Services();
  readonly #planner = new RerunPlanner();
  readonly #polled = new PolledFiles();
  readonly #selection = new SelectionTracker();
  /** Unset before the first run and after an error. The next run then tests everything. */
  #previous: FinishedRun | undefined;

  constructor(flags: Flags, terminal: Terminal) {
    this.#flags = flags;
    this.#terminal = terminal;
  }

  /** The first run, which tests everything. */
  async start(): Promise<void> {
    await this.#tryCycle(new Map());
  }

  /** Tests what the changes can affect. */
  async testAfter(changes: FileChanges): Promise<void> {
    const edits = new Map([...changes].filter(([path]) => !this.#wasWrittenByRun(path)));
    if (edits.size > 0) await this.#tryCycle(edits);
  }

  /** The changed files that verdicts depend on, and that no `FileWatcher` sees. They are for `testAfter`. */
  poll(): string[] {
    return [...this.#polled.poll(), ...this.#selection.gitFiles.poll()];
  }

  close(): Promise<void> {
    return this.#services.close();
  }

  /** No error ends the watch. Each is printed, since the next edit may cure it. */
  async #tryCycle(changes: FileChanges): Promise<void> {
    try {
      await this.#cycle(changes);
    } catch (error) {
      // An interrupted run rejects with the signal's reason.
      if (this.#terminal.signal.aborted) return;
      printError(error, this.#terminal);
      this.#previous = undefined;
      if (error instanceof CompilerError) await this.#services.stopCompilers();
      this.#printWaiting(0);
    }
  }

  /** Loads the project anew, plans, runs, and prepares for the next change. */
  async #cycle(seen: FileChanges, testsAll = false): Promise<void> {
    const previous = this.#previous;
    const project = await Project.load(this.#flags);
    await project.placePages(new Run(project, { ...this.#flags }, this.#services).parsers);
    const changes = this.#selection.update(seen, project);
    const paths = [...changes.keys()];
    const affectsAll = (path: string): boolean =>
      this.#polled.has(path) || isConfiguration(path, previous?.project ?? project);
    // Any file may be part of a tarball, and examples import from the tarball alone.
    const packs = project.workspace.packages.some((pkg) => project.settingsOf(pkg).packed);
    // A page that goes to another package also changes what the examples of both may borrow.
    const isAsBefore = previous !== undefined && !project.hasMovedPagesSince(previous.project);
    const isIncremental = isAsBefore && !testsAll && !packs && !paths.some(affectsAll);
    const {
      rerun,
      outdated,
      narrowed = [],
    } = isIncremental
      ? await this.#planner.planAfter(changes, project, previous.run.parsers)
      : this.#planner.planFullRun();
    this.#services.forget(outdated);
    const run = rerun && (await this.#runAndRecord(project, rerun, paths));
    if (!run) await this.#planner.recordDependencies(project, undefined, paths);
    if (!(await this.#allParse(narrowed, project, run))) await this.#cycle(new Map(), true);
  }

  async #allParse(paths: readonly string[], project: Project, run: Run | undefined): Promise<boolean> {
    if (paths.length === 0) return true;
    if (run) return allParse(paths, project, run.supply);
    const { supply } = new Run(project, { ...this.#flags }, this.#services);
    try {
      return await allParse(paths, project, supply);
    } finally {
      await supply.dispose();
    }
  }

  async #runAndRecord(project: Project, rerun: Rerun, paths: readonly string[]): Promise<Run> {
    const previous = this.#previous;
    this.#previous = await this.#runAndReport(project, rerun);
    const { run } = this.#previous;
    await Promise.all([
      // The previous run's Programs were kept until now, so that this run could reuse their files.
      previous?.run.supply.dispose(),
      this.#planner.recordDependencies(project, run, paths),
      run.parsers.preload(),
    ]);
    const { workspace, loadedAt } = project;
    for (const pkg of new Set([workspace.root, ...workspace.packages])) {
      const stages = await run.supply.existing(pkg)?.catch(unlessUsageError);
      this.#polled.add(stages?.inputs() ?? [], workspace, loadedAt);
      this.#polled.addModules(this.#services.host(pkg).loaded, workspace, loadedAt);
    }
    return run;
  }

  async #runAndReport(project: Project, rerun: Rerun): Promise<FinishedRun> {
    const reporter = createOutputs(project, this.#terminal.stdout, this.#terminal.env);
    const onEvent = (event: RunEvent): void => {
      if (event.type !== "end") reporter(event);
    };
    const run = new Run(project, { ...this.#flags, onEvent }, this.#services, rerun);
    const report = await run.execute();
    const endedAt = Date.now();
    // The report is held back, so that a file which is saved in response to it has a time after `endedAt`.
    await sleep(FILE_CLOCK_LAG_MS);
    reporter({ type: "end", report });
    this.#printWaiting(this.#planner.failingCount - report.summary.failed);
    return { run, project, endedAt };
  }

  /** A file that a run wrote, as a report or from an example, must not start the next run. */
  #wasWrittenByRun(path: string): boolean {
    if (!this.#previous || this.#polled.has(path) || this.#selection.gitFiles.has(path)) return false;
    const { project, endedAt } = this.#previous;
    const { persist } = this.#flags;
    if (persist && isWithin(resolve(project.cwd, persist), path)) return true;
    if (outputFiles(project).includes(path)) return true;

    const isInput = isDocumentPath(path) || isConfiguration(path, project) || this.#planner.isImported(path);
    if (isInput) return false;
    // Any other file that was modified during the run is taken for an example's output.
    const modifiedAt = statOf(path)?.mtimeMs;
    // `Date.now()` drops the fraction of a millisecond that a file's time keeps.
    return modifiedAt !== undefined && modifiedAt >= project.loadedAt && modifiedAt <= endedAt + 1;
  }

  #printWaiting(earlierFailures: number): void {
    const reminder = earlierFailures > 0 ? `${earlierFailures} failing from earlier runs. ` : "";
    this.#terminal.stderr.write(`${reminder}Waiting for changes.\n`);
  }
}

/** A package that turned out to have no examples may have failed to start without failing the run. */
function unlessUsageError(error: unknown): undefined {
  if (!(error instanceof UsageError)) throw error;
  return undefined;
}
