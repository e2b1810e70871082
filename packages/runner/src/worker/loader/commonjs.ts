import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { ModuleRecord } from "../../protocol/messages.ts";
import { moduleFolders } from "../../protocol/module-folders.ts";
import { builtin } from "../node.ts";
import { recordOf, scriptOf } from "./library.ts";
import type { Loader } from "./loader.ts";
import { codedError, requestLocation, requestPlan, type Importer } from "./requests.ts";

export interface CommonJsModule {
  exports: unknown;
  loaded: boolean;
  children: CommonJsModule[];
  require: (specifier: string) => unknown;
}

type Wrapper = (handle: unknown) => (...variables: unknown[]) => unknown;

const NodeModule = builtin("node:module");

/** One job's `require`, and the modules that it has loaded. */
export class CommonJs {
  readonly #loader: Loader;
  readonly #cache = Object.create(null) as Record<string, CommonJsModule | undefined>;
  #main: CommonJsModule | undefined;
  #facade: object | undefined;

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  /** The values of `exports`, `require`, `module`, `__filename` and `__dirname`. */
  variables(module: CommonJsModule, path: string): unknown[] {
    return [module.exports, module.require, module, path, dirname(path)];
  }

  createModule(from: Importer, parent?: CommonJsModule, known?: Map<string, number>): CommonJsModule {
    const { realm, graph } = this.#loader;
    const { path } = from;
    const require = (specifier: string): unknown => this.#require(specifier, from, module, known);
    const module: CommonJsModule = Object.assign(realm.createObject(), {
      ...{ id: path, path: dirname(path), exports: realm.createObject(), filename: path, loaded: false },
      ...{ children: realm.parseJson("[]") as CommonJsModule[], require },
    });
    Object.setPrototypeOf(module, NodeModule.prototype);
    Object.defineProperties(module, {
      parent: { value: parent ?? null, writable: true, configurable: true },
      paths: { value: [...moduleFolders(dirname(path))], writable: true, configurable: true },
    });
    if (this.#loader.isEntry(from)) this.#main = module;

    const resolve = (specifier: string, options?: { paths?: string[] }): string => {
      if (NodeModule.isBuiltin(specifier)) return specifier;
      if (options?.paths) return NodeModule.createRequire(path).resolve(specifier, options);
      return requestLocation(graph, specifier, from, "require");
    };
    resolve.paths = (specifier: string): string[] | null => NodeModule.createRequire(path).resolve.paths(specifier);
    Object.assign(require, {
      resolve,
      cache: this.#cache,
      main: this.#main,
      extensions: Object.create(null) as object,
    });
    return module;
  }

  /** Runs anything but an ES module, unless it is cached. `result` is a promise for an entry with top-level `await`. */
  load(record: ModuleRecord, parent?: CommonJsModule): { exports: unknown; result?: unknown } {
    if (record.format === "builtin") return { exports: this.#loader.builtin(record.path) };
    const { path } = record;
    const cached = this.#cache[path];
    if (cached) return { exports: cached.exports };
    const module = this.createModule(
      record,
      parent,
      record.format === "commonjs" ? new Map(record.requires) : undefined,
    );
    this.#cache[path] = module;
    parent?.children.push(module);
    try {
      const result = this.#run(record, module);
      module.loaded = true;
      return { exports: module.exports, result };
    } finally {
      if (!module.loaded) delete this.#cache[path];
    }
  }

  /** `node:module`, with a `createRequire` that loads into this job. */
  facade(real: object): object {
    const createRequire = (from: string | URL): unknown => {
      NodeModule.createRequire(from);
      const path = String(from).startsWith("file:") ? fileURLToPath(from) : String(from);
      return this.createModule({ path: path.replace(/[/\\]$/, "$&noop.js") }).require;
    };
    const builtinModules = NodeModule.builtinModules.filter((name) => !name.startsWith("internal/"));
    const own: Record<PropertyKey, unknown> = { createRequire, builtinModules, _cache: this.#cache };
    return (this.#facade ??= new Proxy(real, {
      get: (target, key) =>
        key === "Module" ? this.#facade : Object.hasOwn(own, key) ? own[key] : Reflect.get(target, key),
    }));
  }

  #run(record: ModuleRecord, module: CommonJsModule): unknown {
    const { realm } = this.#loader;
    if (record.format === "commonjs") {
      const body = (realm.run(scriptOf(record)) as Wrapper)(this.#loader.handle(record));
      return Reflect.apply(body, module.exports, this.variables(module, record.path));
    }
    if (record.format !== "json") {
      this.#loader.needProcess();
      module.exports = NodeModule.createRequire(record.path)(record.path);
      return undefined;
    }
    try {
      module.exports = realm.parseJson(record.text);
    } catch (error) {
      (error as Error).message = `${record.path}: ${(error as Error).message}`;
      throw error;
    }
    return undefined;
  }

  #require(specifier: string, from: Importer, parent: CommonJsModule, known?: Map<string, number>): unknown {
    if (typeof specifier !== "string" || specifier === "") {
      const code = specifier === "" ? "ERR_INVALID_ARG_VALUE" : "ERR_INVALID_ARG_TYPE";
      throw codedError("TypeError", code, 'The "id" argument must be a non-empty string');
    }
    if (NodeModule.isBuiltin(specifier)) return this.#loader.builtin(specifier);
    const id = known?.get(specifier);
    if (id !== undefined) return this.load(recordOf(id), parent).exports;
    const plan = requestPlan(this.#loader.graph, specifier, from, "require");
    const record = recordOf(plan.root);
    return record.format === "module" ? this.#loader.requireEsm(record, plan) : this.load(record, parent).exports;
  }
}
