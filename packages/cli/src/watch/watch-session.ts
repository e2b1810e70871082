import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ProjectService, type Report, type Reporter } from "tskeptic/service";
import { isDocumentPath, isWithin, statOf } from "@tskeptic/core";
import type { Flags, Project, RerunCause } from "@tskeptic/service";
import { createOutputs, outputFiles } from "../terminal/outputs.ts";
import { printError, type Terminal } from "../terminal/terminal.ts";
import { isWatched } from "./file-watcher.ts";

/** A file's modification time comes from a clock that may lag `Date.now()` by this much. */
const FILE_CLOCK_LAG_MS = 12;

interface CurrentRun {
  project: Project;
  reporter: Reporter;
  /** It is a rerun that has nothing to test, and so prints nothing. */
  isQuiet: boolean;
}

/** The runs of one `--watch`. */
export class WatchSession {
  readonly #flags: Flags;
  readonly #terminal: Terminal;
  readonly #root: string;
  readonly #service: ProjectService;
  #run: CurrentRun | undefined;
  /** The last run that tested anything. */
  #finished: { project: Project; endedAt: number } | undefined;
  /** After an error, the next run tests everything. */
  #hasFailed = false;

  /** `root` is the folder that is watched. */
  constructor(flags: Flags, terminal: Terminal, root: string) {
    this.#flags = flags;
    this.#terminal = terminal;
    this.#root = root;
    this.#service = new ProjectService(flags, {
      reporterFor: (project, cause) => this.#reporterFor(project, cause),
      onReport: (report) => this.#printReport(report),
    });
  }

  /** The first run, which tests everything. */
  start(): Promise<void> {
    return this.#attempt(() => this.#service.run());
  }

  /** Tests what these changes can affect, and those that `poll` finds. */
  async testAfter(paths: readonly string[]): Promise<void> {
    const edits = paths.filter((path) => !this.#wasWrittenByRun(path));
    if (edits.length === 0 && !this.poll()) return;
    for (const path of edits) this.#service.noteChange(path);
    await this.#attempt(() => (this.#hasFailed ? this.#service.run() : this.#service.rerun()));
  }

  /** Whether a file may have changed that verdicts depend on, and that no `FileWatcher` sees. */
  poll(): boolean {
    return this.#service.maybeChanged((path) => !isWatched(this.#root, path));
  }

  close(): Promise<void> {
    return this.#service.close();
  }

  /** No error ends the watch. Each is printed, since the next edit may cure it. */
  async #attempt(test: () => Promise<Report>): Promise<void> {
    try {
      await test();
      this.#hasFailed = false;
    } catch (error) {
      // An interrupted run rejects with the signal's reason.
      if (this.#terminal.signal.aborted) return;
      printError(error, this.#terminal);
      this.#hasFailed = true;
      this.#printWaiting(0);
    }
  }

  #reporterFor(project: Project, cause: RerunCause | undefined): Reporter {
    const reporter = createOutputs(project, this.#terminal.stdout, this.#terminal.env);
    const run: CurrentRun = { project, reporter, isQuiet: false };
    this.#run = run;
    return (event) => {
      if (event.type === "start") run.isQuiet = cause !== undefined && event.examples.length === 0;
      if (event.type !== "end" && !run.isQuiet) reporter(event);
    };
  }

  async #printReport(report: Report): Promise<void> {
    const run = this.#run;
    if (!run || run.isQuiet) return;
    this.#finished = { project: run.project, endedAt: Date.now() };
    // The report is held back, so that a file which is saved in response to it has a time after `endedAt`.
    await sleep(FILE_CLOCK_LAG_MS);
    run.reporter({ type: "end", report });
    const failing = this.#service.results.filter(({ status }) => status === "failed");
    this.#printWaiting(failing.length - report.summary.failed);
  }

  /** A file that a run wrote, as a report or from an example, must not start the next run. */
  #wasWrittenByRun(path: string): boolean {
    if (!this.#finished) return false;
    const { project, endedAt } = this.#finished;
    const { persist } = this.#flags;
    if (persist && isWithin(resolve(project.cwd, persist), path)) return true;
    if (outputFiles(project).includes(path)) return true;

    if (isDocumentPath(path) || this.#service.dependsOn(path)) return false;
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
