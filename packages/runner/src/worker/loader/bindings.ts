import type { Binding, EsmRecord, ModuleRecord, NamedBinding } from "../../protocol/messages.ts";
import { JobHolder } from "../base/job-holder.ts";
import type { JobModules } from "./job-modules.ts";
import { createNamespace, createPartialNamespace, type Getter } from "./namespace.ts";
import { standInGetter } from "./stand-in.ts";

type Exports = Record<string, unknown> | null | undefined;
type Members = Map<string, Getter>;

/** In CommonJS, an export that a cycle reads too early is undefined, where an ES module's would throw. */
function withoutDeadZone(get: Getter): Getter {
  return () => {
    try {
      return get();
    } catch (error) {
      if ((error as Error).name === "ReferenceError") return undefined;
      throw error;
    }
  };
}

/** What `esModuleInterop` makes the default export. */
function interopDefault(exports: Exports): unknown {
  return exports?.__esModule ? exports.default : exports;
}

/** The names that Node lets an ES module import, if it knows them before the module runs. */
function staticNames(record: ModuleRecord): string[] | undefined {
  if (record.format === "json") return [];
  return record.format === "commonjs" ? record.names : undefined;
}

/**
 * Connects imports to their exports. A large library has thousands, so their getters are made once in a worker, and
 * each reads from whichever job is running.
 *
 * A foreign module is any but an ES module. A lenient import reads one as TypeScript's CommonJS output would, and not
 * as Node does.
 */
export class Bindings {
  readonly #loaders = new JobHolder<JobModules>();
  readonly #imports = new WeakMap<EsmRecord, Getter[]>();
  readonly #members = new WeakMap<NamedBinding[], Members>();
  /** The running job's. */
  #namespaces = new Map<string, object>();

  beginJob(loader: JobModules): void {
    this.#loaders.current = loader;
    this.#namespaces = new Map();
  }

  /** A getter for each of a module's imports. */
  importsOf(record: EsmRecord): Getter[] {
    const getters = this.#imports.get(record) ?? record.imports.map((binding) => this.#getter(binding));
    this.#imports.set(record, getters);
    return getters;
  }

  namespace(id: number, lenient: boolean, marked = false): object {
    const esmMembers = this.#loader.modules.membersOf(id);
    const key = [id, lenient && !esmMembers, marked].join();
    let namespace = this.#namespaces.get(key);
    if (!namespace) {
      namespace = esmMembers ? this.#esmNamespace(esmMembers, marked) : this.#foreignNamespace(id, lenient);
      this.#namespaces.set(key, namespace);
    }
    return namespace;
  }

  get #loader(): JobModules {
    return this.#loaders.current;
  }

  #getter(binding: Binding): Getter {
    switch (binding.kind) {
      case "missing":
        return () => undefined;
      case "local":
        return this.#localGetter(binding.module, binding.index);
      case "foreign":
        return this.#foreignGetter(this.#loader.modules.recordOf(binding.module), binding.name, binding.lenient);
      case "namespace":
        return () => this.namespace(binding.module, binding.lenient);
      case "members": {
        const partial = this.#partialNamespace(binding.module, binding.members);
        return () => partial;
      }
    }
  }

  #gettersOf(bindings: NamedBinding[]): Members {
    const members =
      this.#members.get(bindings) ?? new Map(bindings.map(([name, binding]) => [name, this.#getter(binding)]));
    this.#members.set(bindings, members);
    return members;
  }

  #localGetter(id: number, index: number): Getter {
    const get = (): unknown => this.#loader.linkedInstance(id).read?.(index);
    const record = this.#loader.modules.recordOf(id);
    return record.format === "module" && record.commonjs ? withoutDeadZone(get) : get;
  }

  #partialNamespace(id: number, bindings: NamedBinding[]): object {
    return createPartialNamespace(this.#gettersOf(bindings), () => {
      void this.#loader.evaluate(this.#loader.requests.namespacePlan(id));
      return this.namespace(id, false);
    });
  }

  #esmNamespace(bindings: NamedBinding[], marked: boolean): object {
    let members: Members | undefined;
    return createNamespace(() => {
      if (members) return members;
      const own = this.#gettersOf(bindings);
      members = marked ? new Map([["__esModule", () => true], ...own]) : own;
      return members;
    });
  }

  #foreignNamespace(id: number, lenient: boolean): object {
    let settled: Members | undefined;
    return createNamespace(() => {
      if (settled) return settled;
      const record = this.#loader.modules.recordOf(id);
      const members = this.#foreignMembers(record, lenient);
      // CommonJS has no settled names until it has run.
      if (record.format === "builtin" || this.#loader.instance(id)?.state === "done") settled = members;
      return members;
    });
  }

  #exportsOf(record: ModuleRecord): Exports {
    if (record.format === "builtin") return this.#loader.builtin(record.path) as Exports;
    return this.#loader.instance(record.id)?.exports as Exports;
  }

  #foreignMembers(record: ModuleRecord, lenient: boolean): Members {
    const knownNames = lenient ? undefined : staticNames(record);
    const names = knownNames ?? Object.keys(this.#exportsOf(record) ?? {});
    return new Map([...names, "default"].sort().map((name) => [name, this.#foreignGetter(record, name, lenient)]));
  }

  #foreignGetter(record: ModuleRecord, name: string, lenient: boolean): Getter {
    const unloadable = record.format === "commonjs" ? record.unloadable : undefined;
    if (unloadable) return () => standInGetter(this.#loader, record.path, unloadable)();
    const exports = (): Exports => this.#exportsOf(record);
    if (name === "default") return lenient ? () => interopDefault(exports()) : exports;
    if (lenient) return () => exports()?.[name];
    if (record.format === "builtin") this.#checkBuiltinExports(record, name);
    const isCopied = record.format === "commonjs" && record.names !== undefined;
    return isCopied ? () => this.#loader.instance(record.id)?.copiedExports?.get(name) : () => exports()?.[name];
  }

  /** The parent checks the names that are imported from every other kind of module. */
  #checkBuiltinExports(record: ModuleRecord, name: string): void {
    const exports = this.#exportsOf(record);
    if (exports && Object.hasOwn(exports, name)) return;
    this.#loader.failedModule = record.id;
    throw new SyntaxError(`The requested module '${record.path}' does not provide an export named '${name}'`);
  }
}
