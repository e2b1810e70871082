import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ProjectService, type Report } from "tskeptic/service";
import { isDocumentPath, isWithin, statOf } from "@tskeptic/core";
import type { Flags, Project } from "@tskeptic/service";
import { outputFiles } from "../terminal/outputs.ts";
import type { Terminal } from "../terminal/terminal.ts";
import type { Display } from "./display.ts";
import { isWatched } from "./file-watcher.ts";
import type { Command } from "./keys.ts";
import { LogDisplay } from "./log-display.ts";
import { ScreenDisplay } from "./screen-display.ts";

/** A file's modification time comes from a clock that may lag `Date.now()` by this much. */
const FILE_CLOCK_LAG_MS = 12;

/** The runs of one `--watch`. */
export class WatchSession {
  readonly #signal: AbortSignal;
  readonly #root: string;
  readonly #display: Display;
  readonly #service: ProjectService;
  /** The last run that tested anything. */
  #finished: { project: Project; endedAt: number } | undefined;
  /** Every example's latest result. It is unset after an error, and the next run then tests everything. */
  #standing: Report | undefined;

  /** `root` is the folder that is watched. */
  constructor(flags: Flags, terminal: Terminal, { root, hasScreen }: { root: string; hasScreen: boolean }) {
    const { signal } = terminal;
    const display = hasScreen ? new ScreenDisplay(terminal, flags) : new LogDisplay(terminal);
    this.#signal = signal;
    this.#root = root;
    this.#display = display;
    this.#service = new ProjectService(
      { ...flags, signal },
      {
        keepsPlacesTrue: hasScreen,
        reporterFor(project, cause) {
          const reporter = display.reporterFor(project, cause);
          return (event) => (event.type === "end" ? undefined : reporter(event));
        },
        onReport: (...reported) => this.#show(...reported),
      },
    );
  }

  get isOk(): boolean {
    return this.#standing?.ok ?? false;
  }

  obey(command: Exclude<Command, "quit">): Promise<void> {
    const failures = this.#standing?.examples.filter(({ status }) => status === "failed");
    return this.#attempt(() => {
      if (command === "accept") return this.#service.accept();
      return this.#service.run(command === "failures" ? failures : undefined);
    });
  }

  /** Tests what these changes can affect, and those that `poll` finds. */
  async testAfter(paths: readonly string[]): Promise<void> {
    const edits = paths.filter((path) => !this.#wasWrittenByRun(path));
    if (edits.length === 0 && !this.poll()) return;
    for (const path of edits) this.#service.noteChange(path);
    await this.#attempt(() => (this.#standing ? this.#service.rerun() : this.#service.run()));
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
    } catch (error) {
      // An interrupted run rejects with the signal's reason.
      if (this.#signal.aborted) return;
      this.#standing = undefined;
      this.#display.showError(error);
    }
  }

  async #show(latest: Report, standing: Report, project: Project): Promise<void> {
    this.#standing = standing;
    if (latest.examples.length > 0 || !this.#finished) this.#finished = { project, endedAt: Date.now() };
    // The report is held back, so that a file which is saved in response to it has a time after `endedAt`.
    await sleep(FILE_CLOCK_LAG_MS);
    this.#display.showReport(latest, standing);
  }

  /** A file that a run wrote, as a report or from an example, must not start the next run. */
  #wasWrittenByRun(path: string): boolean {
    if (!this.#finished) return false;
    const { project, endedAt } = this.#finished;
    const { persist } = project.flags;
    if (persist && isWithin(resolve(project.cwd, persist), path)) return true;
    if (outputFiles(project).includes(path)) return true;

    if (isDocumentPath(path) || this.#service.dependsOn(path)) return false;
    // Any other file that was modified during the run is taken for an example's output.
    const modifiedAt = statOf(path)?.mtimeMs;
    // `Date.now()` drops the fraction of a millisecond that a file's time keeps.
    return modifiedAt !== undefined && modifiedAt >= project.loadedAt && modifiedAt <= endedAt + 1;
  }
}
