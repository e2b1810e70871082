import type { EsmRecord, JobMessage, LoadPlan, ModuleRecord } from "../../protocol/messages.ts";
import { createTable } from "../base/table.ts";
import type { Inbox } from "../ipc/inbox.ts";
import type { Outbox } from "../ipc/outbox.ts";
import type { RunningJob } from "../job/running-job.ts";
import type { Realm } from "../realm/realm.ts";
import type { Bindings } from "./bindings.ts";
import { CommonJs } from "./commonjs.ts";
import { createHandle, createLinks } from "./handle.ts";
import { copyExports, type ModuleBody, type ModuleInstance } from "./instance.ts";
import type { JobModules } from "./job-modules.ts";
import type { ModuleStore } from "./module-store.ts";
import { ModuleRequests } from "./requests.ts";

/** What the loaders of all a worker's jobs share. */
export interface LoaderServices {
  readonly inbox: Inbox;
  readonly outbox: Outbox;
  readonly modules: ModuleStore;
  readonly bindings: Bindings;
}

/** Links and evaluates one job's modules. */
export class Loader implements JobModules {
  readonly realm: Realm;
  readonly modules: ModuleStore;
  readonly requests: ModuleRequests;
  readonly touched: Set<string>;
  failedModule: number | undefined;
  entryBegun = false;
  readonly extraMeta: Record<string, unknown> = {};
  readonly #job: JobMessage;
  readonly #outbox: Outbox;
  readonly #loadBuiltin: (name: string) => unknown;
  readonly #builtins = new Map<string, unknown>();
  readonly #instances = createTable<number, ModuleInstance>();
  readonly #bindings: Bindings;
  readonly #commonJs = new CommonJs(this);

  constructor(
    running: RunningJob<JobMessage>,
    realm: Realm,
    services: LoaderServices,
    loadBuiltin: (name: string) => unknown,
  ) {
    const job = running.options;
    this.touched = running.touched;
    this.realm = realm;
    this.modules = services.modules;
    this.requests = new ModuleRequests(job.graph, services.inbox, services.modules.answers);
    this.#job = job;
    this.#outbox = services.outbox;
    this.#loadBuiltin = loadBuiltin;
    this.#bindings = services.bindings;
    this.#bindings.beginJob(this);
  }

  get entry(): ModuleRecord {
    return this.modules.recordOf(this.#job.plan.root);
  }

  /** A throw before the entry first awaits is reported at once, ahead of any microtask. */
  runEntry(onFinished: () => void, onFailed: (error: unknown, failedModule?: number) => void): void {
    const { plan } = this.#job;
    const fail = (error: unknown): void =>
      onFailed(error, this.entryBegun ? undefined : (this.failedModule ?? plan.root));
    try {
      const pending = this.evaluate(plan);
      if (pending) pending.then(onFinished, fail);
      else onFinished();
    } catch (error) {
      fail(error);
    }
  }

  instance(id: number): Readonly<ModuleInstance> | undefined {
    return this.#instances[id];
  }

  linkedInstance(id: number): Readonly<ModuleInstance> {
    const instance = this.#instances[id];
    if (!instance) throw new Error(`module ${id} was used before it was linked`);
    return instance;
  }

  namespace(id: number, lenient: boolean, marked?: boolean): object {
    return this.#bindings.namespace(id, lenient, marked);
  }

  requireOwnProcess(): void {
    if (this.#job.standalone) return;
    const runningModule = this.#job.plan.steps.findLast((id) => this.#instances[id]?.state === "running");
    this.#outbox.queue({ type: "needs-process", runningModule });
    this.#outbox.quit();
  }

  builtin(specifier: string): unknown {
    const name = specifier.startsWith("node:") ? specifier : `node:${specifier}`;
    if (!this.#builtins.has(name)) {
      if (name === "node:test") this.requireOwnProcess();
      const real = this.#loadBuiltin(name);
      this.#builtins.set(name, name === "node:module" ? this.#commonJs.wrapNodeModule(real as object) : real);
    }
    return this.#builtins.get(name);
  }

  evaluate({ steps, root, async }: LoadPlan): Promise<unknown> | undefined {
    const instances = steps.map((id) => this.#instances[id] ?? this.#link(this.modules.recordOf(id)));
    const run = (): Promise<unknown> | undefined => {
      for (const instance of instances) this.#start(instance);
      return this.linkedInstance(root).pending;
    };
    // An async generator takes a microtask to reach its first stop. Only after that does it resume synchronously.
    return async ? Promise.resolve().then(run) : run();
  }

  #link(record: ModuleRecord): ModuleInstance {
    const instance: ModuleInstance = { record, state: "linked" };
    if (record.format === "module") this.#linkEsm(instance, record);
    this.#instances[record.id] = instance;
    return instance;
  }

  #linkEsm(instance: ModuleInstance, record: EsmRecord): void {
    const links = createLinks(this.#bindings.importsOf(record));
    // Few modules need the rest of a handle, and it is slow to make.
    const handle = record.usesImportKeyword ? Object.assign(createHandle(this, record), links) : links;
    instance.module = record.takesVariables ? this.#commonJs.createModule(record) : undefined;
    const variables = instance.module ? this.#commonJs.variables(instance.module, record.path) : [];
    try {
      const wrapper = this.realm.run(this.modules.scriptOf(record)) as (...args: unknown[]) => () => ModuleBody;
      instance.body = wrapper(handle, ...variables)();
    } catch (error) {
      this.failedModule ??= record.id;
      throw error;
    }
    // Up to its first stop, the body only hands over the function that reads its exports.
    void instance.body.next();
    instance.read = handle.read;
  }

  /** Runs a module now, or once the modules that it imports have finished awaiting. */
  #start(instance: ModuleInstance): void {
    if (instance.state === "failed") throw instance.error;
    if (instance.state !== "linked" || instance.pending) return;
    const awaited = this.#pendingImportsOf(instance.record);
    const result = awaited.length > 0 ? Promise.all(awaited).then(() => this.#run(instance)) : this.#run(instance);
    if (!result) return;
    instance.pending = result.then(
      () => {
        instance.state = "done";
        instance.pending = undefined;
      },
      (error: unknown) => this.#fail(instance, error),
    );
    // This only marks a rejection as handled. It also rejects the root's promise, which is awaited and reports it.
    instance.pending.catch(() => {});
  }

  #pendingImportsOf(record: ModuleRecord): Promise<unknown>[] {
    const promises: Promise<unknown>[] = [];
    if (record.format !== "module") return promises;
    for (const id of record.dependencies) {
      const pending = this.#instances[id]?.pending;
      if (pending) promises.push(pending);
    }
    return promises;
  }

  /** Returns a promise if the module has a top-level `await`. */
  #run(instance: ModuleInstance): Promise<unknown> | undefined {
    const { record, body } = instance;
    instance.state = "running";
    if (record.id === this.#job.plan.root) this.entryBegun = true;
    try {
      const result = body ? body.next() : this.#runNonEsm(instance);
      if ("async" in record && record.async) return result as Promise<unknown>;
      instance.state = "done";
      return undefined;
    } catch (error) {
      return this.#fail(instance, error);
    }
  }

  #runNonEsm(instance: ModuleInstance): unknown {
    const { record } = instance;
    const { exports, result } = this.#commonJs.load(record);
    instance.exports = exports;
    if (record.format === "commonjs" && record.names) instance.copiedExports = copyExports(exports, record.names);
    return result;
  }

  #fail(instance: ModuleInstance, error: unknown): never {
    instance.state = "failed";
    instance.error = error;
    this.failedModule ??= instance.record.id;
    throw error;
  }
}
