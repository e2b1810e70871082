import type { Binding, EsmRecord, ModuleRecord } from "../../protocol/messages.ts";
import { membersOf, recordOf } from "./library.ts";
import type { Loader } from "./loader.ts";
import { createNamespace, createPartialNamespace, type Getter } from "./namespace.ts";
import { requestNamespace } from "./requests.ts";

type Exports = Record<string, unknown> | null | undefined;

/** In CommonJS, an export that a cycle reads too early is undefined. */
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

/** Connects one job's imports to their exports. */
export class Bindings {
  readonly #loader: Loader;
  readonly #namespaces = new Map<string, object>();

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  getter(binding: Binding): Getter {
    const loader = this.#loader;
    switch (binding.kind) {
      case "missing":
        return () => undefined;
      case "local": {
        const { module, index } = binding;
        // In a cycle, the exporter is linked after the importer.
        const get = loader.instance(module)?.getters[index] ?? (() => loader.instance(module)!.getters[index]!());
        return (recordOf(module) as EsmRecord).commonjs ? withoutDeadZone(get) : get;
      }
      case "foreign":
        return this.#foreign(recordOf(binding.module), binding.name, binding.lenient);
      case "namespace":
        return () => this.namespace(binding.module, binding.lenient);
      case "members": {
        const members = new Map(binding.members.map(([name, member]) => [name, this.getter(member)]));
        const partial = createPartialNamespace(members, () => {
          void loader.evaluate(requestNamespace(binding.module));
          return this.namespace(binding.module, false);
        });
        return () => partial;
      }
    }
  }

  /** `marked` adds the `__esModule` by which `require`'s callers know an ES module. */
  namespace(id: number, lenient: boolean, marked = false): object {
    const isEsm = membersOf(id) !== undefined;
    const key = `${id} ${lenient && !isEsm} ${marked}`;
    if (!this.#namespaces.has(key)) {
      let members: Map<string, Getter> | undefined;
      const own = (): Map<string, Getter> => {
        const named = membersOf(id).map(([name, binding]): [string, Getter] => [name, this.getter(binding)]);
        return new Map(marked ? [["__esModule", () => true], ...named] : named);
      };
      const current = (): Map<string, Getter> => {
        if (members) return members;
        const found = isEsm ? own() : this.#foreignMembers(recordOf(id), lenient);
        // CommonJS has no settled names until it has run.
        if (isEsm || recordOf(id).format === "builtin" || this.#loader.instance(id)?.state === "done") members = found;
        return found;
      };
      this.#namespaces.set(key, createNamespace(current));
    }
    return this.#namespaces.get(key)!;
  }

  #exportsOf(record: ModuleRecord): Exports {
    return (
      record.format === "builtin" ? this.#loader.builtin(record.path) : this.#loader.instance(record.id)?.exports
    ) as Exports;
  }

  #foreignMembers(record: ModuleRecord, lenient: boolean): Map<string, Getter> {
    const lexed = record.format === "json" ? [] : record.format === "commonjs" ? record.names : undefined;
    const names = (lenient ? undefined : lexed) ?? Object.keys(this.#exportsOf(record) ?? {});
    return new Map([...names, "default"].sort().map((name) => [name, this.#foreign(record, name, lenient)]));
  }

  #foreign(record: ModuleRecord, name: string, lenient: boolean): Getter {
    const exports = (): Exports => this.#exportsOf(record);
    if (name === "default") return lenient ? () => (exports()?.__esModule ? exports()!.default : exports()) : exports;
    if (record.format === "builtin" && !lenient && !Object.hasOwn(exports()!, name)) {
      this.#loader.culprit = record.id;
      throw new SyntaxError(`The requested module '${record.path}' does not provide an export named '${name}'`);
    }
    if (lenient || record.format !== "commonjs" || !record.names) return () => exports()?.[name];
    return () => this.#loader.instance(record.id)?.copied?.get(name);
  }
}
