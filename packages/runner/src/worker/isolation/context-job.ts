import type { JobMessage } from "../../protocol/messages.ts";
import { builtin } from "../base/builtin.ts";
import { RunningJob } from "../job/running-job.ts";
import { Loader, type LoaderServices } from "../loader/loader.ts";
import { RealmBridge } from "../realm/bridge.ts";
import { createContextRealm } from "../realm/realm.ts";
import { needsOfGlobal, TIMER_GLOBAL } from "./global-patches.ts";
import type { IsolatedJob } from "./isolated-job.ts";
import { needsOfModule, type BuiltinNeeds } from "./module-patches.ts";
import type { SharedProcess } from "./shared-process.ts";
import type { Snapshot } from "./snapshot.ts";
import { JobTimers } from "./timers.ts";
import { watchedProcess } from "./touches.ts";

/** A job can patch a class that it never names, by way of an instance that another built-in gives it. */
const INDIRECT_CLASSES = [
  { givenBy: /^(?:fs|crypto|zlib|stream|child_process|net|http)/, classes: ["Buffer"] },
  { givenBy: /^(?:Abort|Event|Request)/, classes: ["AbortSignal", "Event", "DOMException"] },
  { givenBy: /^URL$/, classes: ["URLSearchParams"] },
  { givenBy: /^(?:Request|Response)$/, classes: ["Headers", "FormData", "Blob", "ReadableStream"] },
];

/**
 * A job that has a context of its own, but shares Node's built-ins with the jobs that follow it. It gets each
 * built-in from here, so that the worker knows which ones to check afterwards.
 */
export class ContextJob extends RunningJob<JobMessage> implements IsolatedJob {
  readonly kind = "context";
  readonly realm = createContextRealm();
  readonly timers = new JobTimers();
  readonly shared: SharedProcess<ContextJob>;
  readonly bridge: RealmBridge;
  readonly loader: Loader;
  /** The names of the built-in modules and globals that the job has been given. */
  readonly used = new Set<string>();
  reusable = true;
  readonly #snapshots = new Set<Snapshot>();
  readonly #useListeners: ((name: string) => void)[] = [];
  #console: Console | undefined;
  #process: NodeJS.Process | undefined;

  constructor(options: JobMessage, services: LoaderServices, shared: SharedProcess<ContextJob>) {
    super(options, services.outbox);
    this.shared = shared;
    this.bridge = new RealmBridge(this.realm.global, shared.reflection);
    this.loader = new Loader(this, this.realm, services, (specifier) => this.#loadBuiltin(specifier));
  }

  /**
   * Calls `listener` just before the job is given a built-in module (named without `node:`) or one of Node's globals.
   * The snapshot has been taken by then, so what the listener changes must be undone at the job's end.
   */
  onUse(listener: (name: string) => void): void {
    this.#useListeners.push(listener);
  }

  /** The value that one of Node's globals has for this job. */
  loadGlobal(name: string): unknown {
    if (name === "global") return this.realm.global;
    if (name === "process" || name === "console") return this.#loadBuiltin(name);
    this.#meet(needsOfGlobal(name));
    const owner = TIMER_GLOBAL.test(name) ? builtin("node:timers") : globalThis;
    return this.#give(name, Reflect.get(owner, name));
  }

  /** Retires the worker if the job changes `value`, which the jobs that follow it would share. */
  watchForChanges(value: object): void {
    this.#snapshots.add(this.shared.snapshotOf(value));
  }

  /** Whether all that the job was given is as it was before. It may run the job's getters, which may throw. */
  leftBuiltinsUnchanged(): boolean {
    return [...this.#snapshots].every((snapshot) => snapshot.isUnchanged());
  }

  #loadBuiltin(specifier: string): unknown {
    const name = specifier.replace(/^node:/, "");
    if (name === "console") return this.#ownConsole();
    this.#meet(needsOfModule(name));
    const module = this.#give(name, builtin(`node:${name}`));
    if (name !== "process") return module;
    this.#process ??= watchedProcess(this.touched);
    return this.#process;
  }

  #ownConsole(): Console {
    const { Console } = builtin("node:console");
    const options = { stdout: process.stdout, stderr: process.stderr, ignoreErrors: false, colorMode: false };
    this.#console ??= Object.assign(this.realm.bareConsole, new Console(options), { Console });
    return this.#console;
  }

  #meet({ patches, reusable }: BuiltinNeeds): void {
    if (!reusable) this.reusable = false;
    for (const patch of patches) this.shared.install(patch);
  }

  #give(name: string, value: unknown): unknown {
    this.used.add(name);
    if (this.reusable) this.#takeSnapshots(name, value);
    for (const listener of this.#useListeners) listener(name);
    return value;
  }

  #takeSnapshots(name: string, value: unknown): void {
    this.#snapshots.add(this.shared.snapshotOf(value));
    for (const { givenBy, classes } of INDIRECT_CLASSES) {
      if (!givenBy.test(name)) continue;
      for (const className of classes) this.#snapshots.add(this.shared.snapshotOf(Reflect.get(globalThis, className)));
    }
  }
}
