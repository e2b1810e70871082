import type { EsmRecord, JobOrder, ModuleRecord, LoadPlan } from "../../protocol/messages.ts";
import type { Realm } from "../realm/realm.ts";
import { post, quit } from "../wire.ts";
import { Bindings } from "./bindings.ts";
import { CommonJs, type CommonJsModule } from "./commonjs.ts";
import { createHandle, type Handle } from "./handle.ts";
import { membersOf, recordOf, scriptOf } from "./library.ts";
import type { Getter } from "./namespace.ts";
import { codedError } from "./requests.ts";

type Body = Generator<void> | AsyncGenerator<void>;

/** A module as one job has it. */
interface Instance {
  record: ModuleRecord;
  state: "linked" | "running" | "done" | "failed";
  error?: unknown;
  /** Set while it, or a module that it imports, is at a top-level `await`. */
  pending?: Promise<unknown>;
  /** An ES module is a generator, which stops once between making its functions and running its code. */
  body?: Body;
  getters: Getter[];
  /** The `module` of an ES module that was written for a CommonJS build. */
  module?: CommonJsModule;
  exports?: unknown;
  /** Node copies CommonJS's named exports once, as it ends. */
  copied?: Map<string, unknown>;
}

function copyExports(exports: unknown, names: string[]): Map<string, unknown> {
  const copied = new Map<string, unknown>();
  for (const name of names) {
    try {
      if (Object.hasOwn(exports as object, name)) copied.set(name, (exports as Record<string, unknown>)[name]);
    } catch {
      // Node leaves such an export undefined.
    }
  }
  return copied;
}

/** Links and evaluates one job's modules. */
export class Loader {
  readonly realm: Realm;
  readonly graph: number;
  readonly bindings = new Bindings(this);
  /** The first module to have failed. */
  culprit: number | undefined;
  readonly #job: JobOrder;
  readonly #loadBuiltin: (name: string) => unknown;
  readonly #builtins = new Map<string, unknown>();
  readonly #instances = new Map<number, Instance>();
  readonly #commonJs = new CommonJs(this);
  #begun = false;

  constructor(job: JobOrder, realm: Realm, loadBuiltin: (name: string) => unknown) {
    this.#job = job;
    this.realm = realm;
    this.graph = job.graph;
    this.#loadBuiltin = loadBuiltin;
  }

  /** Runs the entry. A throw before it first awaits is told at once, ahead of any microtask. */
  main(plan: LoadPlan, done: () => void, fail: (error: unknown, culprit?: number) => void): void {
    const failed = (error: unknown): void => fail(error, this.#begun ? undefined : (this.culprit ?? plan.root));
    try {
      const pending = this.evaluate(plan);
      if (pending) pending.then(done, failed);
      else done();
    } catch (error) {
      failed(error);
    }
  }

  instance(id: number): Readonly<Instance> | undefined {
    return this.#instances.get(id);
  }

  isEntry(module: object): boolean {
    return module === recordOf(this.#job.plan.root);
  }

  /** Has the parent start the job again in a process of its own, unless it has one. */
  needProcess(): void {
    if (this.#job.standalone) return;
    post({ type: "needs-process" });
    quit();
  }

  builtin(specifier: string): unknown {
    const name = specifier.startsWith("node:") ? specifier : `node:${specifier}`;
    if (!this.#builtins.has(name)) {
      if (name === "node:test") this.needProcess();
      const real = this.#loadBuiltin(name);
      this.#builtins.set(name, name === "node:module" ? this.#commonJs.facade(real as object) : real);
    }
    return this.#builtins.get(name);
  }

  handle(record: ModuleRecord): Handle {
    return createHandle(this, record);
  }

  /** Evaluates what has not been yet. Returns a promise if the root has to wait. */
  evaluate({ steps, root, async }: LoadPlan): Promise<unknown> | undefined {
    const instances = steps.map((id) => this.#instances.get(id) ?? this.#link(recordOf(id)));
    const run = (): Promise<unknown> | undefined => {
      for (const instance of instances) this.#start(instance);
      return this.#instances.get(root)!.pending;
    };
    // An async generator takes a microtask to come to rest, and only then resumes at once when told to.
    return async ? Promise.resolve().then(run) : run();
  }

  requireEsm(record: EsmRecord, plan: LoadPlan): unknown {
    if (plan.async) {
      const message = `require() cannot be used on an ESM graph with top-level await: ${record.path}. Use import() instead.`;
      throw codedError("Error", "ERR_REQUIRE_ASYNC_MODULE", message);
    }
    if (this.#instances.get(record.id)?.state === "running" && !record.commonjs) {
      throw codedError("Error", "ERR_REQUIRE_CYCLE_MODULE", `Cannot require() ES Module ${record.path} in a cycle.`);
    }
    void this.evaluate(plan);
    const names = membersOf(record.id).map(([name]) => name);
    const { module } = this.#instances.get(record.id)!;
    if (module && names.length === 0) return module.exports;
    const marked = (record.commonjs || names.includes("default")) && !names.includes("__esModule");
    const namespace = this.bindings.namespace(record.id, false, marked);
    return names.includes("module.exports") ? Reflect.get(namespace, "module.exports") : namespace;
  }

  #link(record: ModuleRecord): Instance {
    const instance: Instance = { record, state: "linked", getters: [] };
    if (record.format === "module") {
      const handle = this.handle(record);
      handle.imports = record.imports.map((binding) => this.bindings.getter(binding));
      instance.module = record.takesVariables ? this.#commonJs.createModule(record) : undefined;
      const variables = instance.module ? this.#commonJs.variables(instance.module, record.path) : [];
      try {
        const wrapper = this.realm.run(scriptOf(record)) as (...args: unknown[]) => () => Body;
        instance.body = wrapper(handle, ...variables)();
      } catch (error) {
        this.culprit ??= record.id;
        throw error;
      }
      void instance.body.next();
      instance.getters = handle.getters;
    }
    this.#instances.set(record.id, instance);
    return instance;
  }

  #start(instance: Instance): void {
    if (instance.state === "failed") throw instance.error;
    if (instance.state !== "linked" || instance.pending) return;
    const dependencies = instance.record.format === "module" ? instance.record.dependencies : [];
    const awaited = dependencies.flatMap((id) => this.#instances.get(id)?.pending ?? []);
    const result = awaited.length > 0 ? Promise.all(awaited).then(() => this.#run(instance)) : this.#run(instance);
    if (!result) return;
    instance.pending = result.then(
      () => Object.assign(instance, { state: "done", pending: undefined }),
      (error: unknown) => this.#fail(instance, error),
    );
    // The root's promise is the one to report a failure.
    instance.pending.catch(() => {});
  }

  #run(instance: Instance): Promise<unknown> | undefined {
    const { record } = instance;
    instance.state = "running";
    if (record.id === this.#job.plan.root) this.#begun = true;
    try {
      let result: unknown = instance.body?.next();
      if (!instance.body) {
        ({ exports: instance.exports, result } = this.#commonJs.load(record));
        if (record.format === "commonjs" && record.names) instance.copied = copyExports(instance.exports, record.names);
      }
      if ("async" in record && record.async) return result as Promise<unknown>;
      instance.state = "done";
      return undefined;
    } catch (error) {
      return this.#fail(instance, error);
    }
  }

  #fail(instance: Instance, error: unknown): never {
    Object.assign(instance, { state: "failed", error });
    this.culprit ??= instance.record.id;
    throw error;
  }
}
