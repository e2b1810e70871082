import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { statOf, UsageError } from "@tskeptic/core";
import { BASELINE_NAME } from "../baseline/baseline-file.ts";
import type { Report, RunEvent } from "../model/report.ts";
import type { Flags, Options } from "../options/options.ts";
import { validateOptions } from "../options/validate.ts";
import { workingDirectory, type Project } from "../project/project.ts";
import type { Scope } from "../project/scope.ts";
import type { Run } from "../run/run.ts";
import type { Mended, RunSetup } from "../run/setup.ts";
import { Services } from "../session/services.ts";
import type { Client, RerunCause } from "./client.ts";
import { Desk } from "./desk.ts";
import { History } from "./history.ts";
import type { View } from "./view.ts";
import { Workbench } from "./workbench.ts";

const NO_EXAMPLES: Scope = { documents: new Set(), wanted: () => false };

/** What one call may be given. Each is used beside the one in the service's options. */
export type RunOptions = Pick<Options, "signal" | "onEvent">;

type Call = RunOptions & Pick<RunSetup, "mended">;

/**
 * Tests one project again and again, as its files change. It keeps the compiler, the workers and what it has parsed, so
 * it must be closed. Calls take their turns, and each sees the files as they are when its turn comes.
 *
 * @example
 * ```ts standalone timeout=60000
 * import { ProjectService } from "tskeptic/service";
 *
 * const service = new ProjectService();
 * service.setText("draft.md", "~~~ts\nconst count: number = 'one';\n~~~");
 * const { examples } = await service.diagnose("draft.md");
 * examples[0].problems[0].code; // => "TS2322"
 * await service.close();
 * ```
 */
export class ProjectService {
  readonly #options: Options;
  readonly #client: Client;
  readonly #services: Services;
  readonly #workbench: Workbench;
  readonly #desk: Desk;
  readonly #history = new History();
  readonly #closing = new AbortController();
  /** Settles when the calls so far are done. It never rejects. */
  #turn: Promise<unknown> = Promise.resolve();

  /** The options are those of `doctest()`. It throws a `UsageError` for a wrong one. */
  constructor(options?: Options);
  /** @internal */
  constructor(options: Flags, client: Client);
  constructor(options: Options = {}, client: Client = {}) {
    this.#options = { ...validateOptions(options), cwd: workingDirectory(options) };
    this.#client = client;
    this.#services = client.services ?? new Services();
    this.#workbench = new Workbench(this.#options, this.#services);
    this.#desk = new Desk(this.#workbench);
  }

  /** Lays an unsaved text over a file, which need not exist. `undefined` goes back to what is on disk. */
  setText(path: string, text: string | undefined): void {
    if (text !== undefined && typeof text !== "string") throw new UsageError(`The text of ${path} must be a string.`);
    this.#workbench.files.setText(this.realPath(path), text);
  }

  /** Tells of a file that has come, gone or changed on disk. Those that the service has read it checks by itself. */
  noteChange(path: string): void {
    this.#workbench.note(this.realPath(path));
  }

  /** Checks one document as `doctest --no-run PATH` does. No example is run, and no file is written. */
  diagnose(path: string, options: RunOptions = {}): Promise<Report> {
    return this.atDesk(async (desk) => (await desk.open([this.realPath(path)])).run.execute(), options);
  }

  /** Tests some examples, each given as the command's paths are, or as a result. Without them, it tests all. */
  run(examples?: readonly (string | { file: string; line: number })[], options: RunOptions = {}): Promise<Report> {
    if (typeof (examples ?? []).map !== "function") {
      const cure = 'Write run(["README.md"]), or run(undefined, options) for all examples.';
      return Promise.reject(new UsageError(`The first argument of run must be a list. ${cure}`));
    }
    const paths = examples?.map((item) => (typeof item === "string" ? item : `${item.file}:${item.line}`));
    return this.#inTurn(options, async (given) => {
      const call = { ...given, mended: await this.#mend(paths, given) };
      return paths ? this.#runSome(paths, call) : this.#runAll(call);
    });
  }

  /** Tests what the changes can affect, since the last `rerun` or run of all examples. With neither, it tests all. */
  rerun(options: RunOptions = {}): Promise<Report> {
    return this.#inTurn(options, (call) => (this.#history.hasBegun ? this.#runAffected(call) : this.#runAll(call)));
  }

  /** Ends the compiler and the workers. Calls that have not finished reject. */
  async close(): Promise<void> {
    this.#closing.abort(new UsageError("The ProjectService has been closed."));
    await this.#turn;
    await (this.#client.services ? this.#workbench.clear() : this.#services.close());
  }

  /** @internal Tests all examples as `--accept` does. What that writes to the baseline is no change for `rerun`. */
  accept(): Promise<Report> {
    return this.#inTurn({}, async (call) => {
      const view = this.#workbench.viewUnder({ ...this.#options, accept: true });
      const report = await this.#runAll(call, undefined, view).finally(() => view.clear());
      this.#history.noteChanges(this.#workbench.refresh().filter(({ path }) => basename(path) !== BASELINE_NAME));
      return report;
    });
  }

  /** @internal Gives a turn to work that only checks. */
  atDesk<T>(work: (desk: Desk) => Promise<T>, options: RunOptions = {}): Promise<T> {
    return this.#inTurn(options, (call) => this.#desk.lend(work, (project) => this.#setupFor(project, call)));
  }

  /** @internal Whether a verdict is known to depend on a file, which is then no example's output. */
  dependsOn(path: string): boolean {
    return this.#workbench.files.has(path) || this.#history.tracker.isInput(path);
  }

  /** @internal Whether a file that a verdict depends on may have changed, among those that `isWanted` accepts. */
  maybeChanged(isWanted: (path: string) => boolean): boolean {
    return this.#workbench.files.maybeChanged(isWanted);
  }

  #inTurn<T>(options: RunOptions, work: (call: RunOptions) => Promise<T>): Promise<T> {
    const signals = [this.#closing.signal, this.#options.signal, options.signal];
    const signal = AbortSignal.any(signals.filter((item) => item !== undefined));
    const report = this.#turn.then(async () => {
      signal.throwIfAborted();
      const changes = this.#workbench.refresh();
      this.#history.noteChanges(changes);
      const isOnDisk = (path: string): boolean => !this.#workbench.files.documents.get(path)?.unsaved;
      if (changes.some(({ path }) => isOnDisk(path))) this.#client.onFileChange?.();
      try {
        return await work({ ...options, signal });
      } catch (error) {
        if (!signal.aborted) await this.#workbench.recoverFrom(error);
        throw error;
      }
    });
    this.#turn = Promise.allSettled([report]);
    return report;
  }

  /** Under `fix`, makes the safe fixes, so that the run which follows tests what they leave. */
  async #mend(paths: string[] | undefined, { signal }: RunOptions): Promise<Mended | undefined> {
    if (!this.#options.fix || paths?.length === 0) return undefined;
    if (this.#workbench.files.hasUnsaved) refuseUnsaved(this.#options);
    const { mend } = await import("../mend/mend.ts");
    const flags = { ...this.#options, ...(paths && { paths }) };
    const checkReporters = (project: Project): unknown => this.#client.reporterFor?.(project, undefined);
    const mended = await mend(flags, { services: this.#services, signal }, checkReporters);
    this.#history.noteChanges(this.#workbench.refresh());
    return mended;
  }

  async #runAll(call: Call, cause?: RerunCause, view: View = this.#workbench.forRunning): Promise<Report> {
    // Only a new look at the disk finds the documents that nobody has told of.
    view.unload();
    const project = await view.load();
    // The cache vouches for the files as they are on disk.
    const usesCache = !this.#workbench.files.hasUnsaved;
    const run = view.createRun(project, { ...this.#setupFor(project, call, cause), usesCache });
    this.#services.forget(undefined);
    if (this.#client.isOneOff) return run.execute();
    return this.#runAndRestart(view, project, run, undefined);
  }

  async #runSome(paths: string[], call: Call): Promise<Report> {
    const view = this.#workbench.forRunning;
    const project = await view.load(paths);
    const run = view.createRun(project, this.#setupFor(project, call));
    // What the changes affect is not worked out here, so the workers drop all code, and keep none for the next rerun.
    const forget = (): void => this.#services.forget(this.#history.changedPaths.length > 0 ? undefined : []);
    forget();
    const report = await run.execute(paths.length === 0 ? NO_EXAMPLES : undefined).finally(forget);
    await this.#takeIn(report, project, run, new Set());
    await this.#workbench.track(view, project, run);
    return report;
  }

  async #runAffected(call: RunOptions): Promise<Report> {
    const view = this.#workbench.forRunning;
    const project = await view.load();
    const cause: RerunCause = { changed: this.#history.changedPaths };
    const run = view.createRun(project, this.#setupFor(project, call, cause));
    await project.placePages(run.parsers);
    const { documents, wanted, everything, outdated } = await this.#history.affectedIn(project, run);
    if (!documents) return this.#runAll(call, { ...cause, everything });
    this.#services.forget(outdated && [...cause.changed, ...outdated]);
    const { standing } = this.#history;
    const { keepsPlacesTrue = false } = this.#client;
    return this.#runAndRestart(view, project, run, {
      documents,
      wanted: (candidate) => wanted(candidate) || (keepsPlacesTrue && standing.hasPlaces(candidate)),
    });
  }

  /** For a run that brings every example up to date. */
  async #runAndRestart(view: View, project: Project, run: Run, scope: Scope | undefined): Promise<Report> {
    const report = await run.execute(scope);
    await this.#takeIn(report, project, run, scope?.documents);
    await this.#history.restart(project, run);
    await this.#workbench.track(view, project, run);
    return report;
  }

  async #takeIn(report: Report, project: Project, run: Run, complete: Scope["documents"]): Promise<void> {
    const { standing } = this.#history;
    standing.update(run, report, project, complete);
    // A file that is saved in answer to the report must not seem to have been written during the run.
    this.#workbench.files.track([]);
    await this.#client.onReport?.(report, standing.reportAfter(report, project), project);
  }

  #setupFor(project: Project, call: Call, cause?: RerunCause): RunSetup {
    if (this.#workbench.files.hasUnsaved) refuseUnsaved(project.flags);
    const listeners = [this.#client.reporterFor?.(project, cause), this.#options.onEvent, call.onEvent];
    const onEvent = (event: RunEvent): void => {
      for (const listener of listeners) listener?.(event);
    };
    return {
      services: this.#services,
      signal: call.signal,
      mended: call.mended,
      onEvent,
      keepsPrograms: !this.#client.isOneOff,
    };
  }

  /** @internal Documents are known by their real paths. The last parts of this one need not exist. */
  realPath(given: string): string {
    const path = resolve(this.#options.cwd ?? ".", given);
    return statOf(path) ? realpathSync.native(path) : join(this.realPath(dirname(path)), basename(path));
  }
}

/** The baseline and git are about the files as they are saved. */
function refuseUnsaved(flags: Options): void {
  const refused = (["accept", "updateBaseline", "changed", "fix"] as const).find((name) => flags[name]);
  if (refused) throw new UsageError(`The option "${refused}" cannot go with an unsaved text. Save the file first.`);
}
