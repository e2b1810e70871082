// Decides when each open document is checked, and publishes its diagnostics.
import { setTimeout as sleep } from "node:timers/promises";
import { CompilerError, getOrCreate, reasonOf, UsageError } from "@tskeptic/core";
import type { ListedExample, Tested } from "@tskeptic/service/editor";
import type { Report } from "tskeptic/service";
import { findingsIn, notChecked, pageOf, withoutRepeats, type Finding, type Page } from "./findings.ts";
import { LastRuns, type LastRun } from "./last-runs.ts";
import { EXAMPLES_NOTIFICATION, type Example } from "./protocol.ts";
import type { OpenFile, Session } from "./session.ts";

/** An editor sends its request for completions just after the edit, and that should be answered first. */
const AFTER_EDIT_MS = 5;
/** The documents that were not edited wait for a pause in the typing. */
const PAUSE_MS = 250;

export interface Checked {
  findings: Finding[];
  examples: ListedExample[];
  runs: LastRun[];
}

interface Listener {
  /** A text or a file has changed. */
  onChange(): void;
  /** All is checked, and nothing has been typed for a while. */
  onIdle(): void;
}

export class Checks {
  readonly lastRuns: LastRuns = new LastRuns();
  readonly #session: Session;
  readonly #listener: Listener;
  /** By URI, the checks that hold for the texts and the files as they are. */
  readonly #current = new Map<string, Promise<Checked | undefined>>();
  /** By URI, the error that the last check ended in. */
  readonly #failed = new Map<string, unknown>();
  /** Ends the checks that the last change began. */
  #round = new AbortController();
  #isIdle = true;

  constructor(session: Session, listener: Listener) {
    this.#session = session;
    this.#listener = listener;
  }

  /** Checks every open document anew, `first` at once. */
  noteChange(first?: OpenFile): void {
    this.#listener.onChange();
    this.#current.clear();
    this.#round.abort();
    this.#round = new AbortController();
    const { signal } = this.#round;
    this.#isIdle = false;
    this.#checkAll(first, signal).catch((error: unknown) => signal.aborted || this.#session.complain(error));
  }

  /** Looks for changes that the editor has not told of. A broken project may have had no file read that would tell. */
  async poll(): Promise<void> {
    if (!this.#isIdle) return;
    const projects = new Set(this.#session.openFiles.map(({ project }) => project));
    const isBroken = [...this.#failed.values()].some((error) => error instanceof UsageError);
    const changes = await Promise.all(Array.from(projects, ({ service }) => service.takeChanges()));
    if (isBroken || changes.includes(true)) this.noteChange();
  }

  /** `undefined` for a document that has no examples, could not be checked, or has been edited meanwhile. */
  of(file: OpenFile): Promise<Checked | undefined> {
    return getOrCreate(this.#current, file.document.uri, () => this.#check(file, this.#round.signal));
  }

  /** Fixes take a while to find, so diagnostics do not wait for them. */
  async withFixes(file: OpenFile): Promise<Finding[]> {
    const outdated = this.#round.signal;
    const { runs = [] } = (await this.of(file)) ?? {};
    const diagnosed = await file.project.service.diagnose(file.path, { withFixes: true, outdated });
    return diagnosed ? allFindings(diagnosed.report, runs, pageOf(file)) : [];
  }

  /** For a document whose last runs have changed. */
  republish(file: OpenFile): Promise<unknown> {
    this.#current.delete(file.document.uri);
    return this.of(file);
  }

  forget(uri: string): void {
    this.lastRuns.forget(uri);
    this.#failed.delete(uri);
    this.#session.send(this.#session.connection.sendDiagnostics({ uri, diagnostics: [] }));
  }

  stop(): void {
    this.#round.abort();
  }

  async #checkAll(first: OpenFile | undefined, signal: AbortSignal): Promise<void> {
    if (first) {
      await sleep(AFTER_EDIT_MS, undefined, { signal });
      await this.of(first);
    }
    await sleep(PAUSE_MS, undefined, { signal });
    for (const file of this.#session.openFiles) {
      await this.of(file);
      signal.throwIfAborted();
    }
    if (this.#failed.size === 0) this.#session.forgetComplaints();
    this.#isIdle = true;
    this.#listener.onIdle();
  }

  async #check(file: OpenFile, signal: AbortSignal): Promise<Checked | undefined> {
    const { uri, version } = file.document;
    const diagnosed = await this.#diagnose(file, signal);
    if (signal.aborted) return undefined;

    const page = pageOf(file);
    const examples = diagnosed?.examples ?? [];
    const runs = this.lastRuns.of(page, examples);
    const findings = diagnosed ? allFindings(diagnosed.report, runs, page) : [];
    const { connection, options } = this.#session;
    const diagnostics = this.#failed.has(uri)
      ? [notChecked(reasonOf(this.#failed.get(uri)), page)]
      : findings.map(({ diagnostic }) => diagnostic);
    this.#session.send(connection.sendDiagnostics({ uri, version, diagnostics }));
    if (options.isOwnExtension && !this.#failed.has(uri)) {
      const listed = examples.map((example) => exampleAt(uri, example));
      this.#session.send(connection.sendNotification(EXAMPLES_NOTIFICATION, { uri, examples: listed }));
    }
    return diagnosed && { findings, examples, runs };
  }

  /** After the compiler's death, it tries once more with a new one. */
  async #diagnose(file: OpenFile, signal: AbortSignal, mayRetry: boolean = true): Promise<Tested | undefined> {
    const { uri } = file.document;
    try {
      const diagnosed = await file.project.service.diagnose(file.path, { outdated: signal });
      if (!signal.aborted) this.#failed.delete(uri);
      return diagnosed;
    } catch (error) {
      this.#session.complain(error);
      if (mayRetry && error instanceof CompilerError) return this.#diagnose(file, signal, false);
      if (this.#session.file(uri)) this.#failed.set(uri, error);
      return undefined;
    }
  }
}

function allFindings(report: Report, runs: readonly LastRun[], page: Page): Finding[] {
  return withoutRepeats([...findingsIn(report, page), ...runs.flatMap((run) => run.findings)]);
}

export function exampleAt(uri: string, { title, line, lastLine, isIgnored }: ListedExample): Example {
  return { uri, title, line: line - 1, lastLine: lastLine - 1, isIgnored };
}
