import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { ModuleRecord } from "../../protocol/messages.ts";
import { moduleFolders } from "../../protocol/module-folders.ts";
import { builtin } from "../base/builtin.ts";
import { codedError } from "./coded-error.ts";
import { createHandle } from "./handle.ts";
import type { CommonJsModule } from "./instance.ts";
import type { JobModules } from "./job-modules.ts";
import type { Importer } from "./requests.ts";
import { standInGetter } from "./stand-in.ts";
import { requireEsm } from "./require-esm.ts";

type Wrapper = (handle: unknown) => (...variables: unknown[]) => unknown;

/** The module for each specifier that the parent resolved ahead of need. */
type KnownRequires = Map<string, number>;

const NodeModule = builtin("node:module");

/** One job's `require`, and the modules that it has loaded. */
export class CommonJs {
  readonly #loader: JobModules;
  readonly #cache = Object.create(null) as Record<string, CommonJsModule | undefined>;
  /** Stands between each module and Node's own class, whose members lead to Node's own loader. */
  readonly #prototype = new Proxy(Object.create(NodeModule.prototype) as object, {
    get: (target, key, receiver): unknown => {
      if (Object.hasOwn(NodeModule.prototype, key)) this.#loader.touched.add("module");
      return Reflect.get(target, key, receiver);
    },
  });
  #main: CommonJsModule | undefined;

  constructor(loader: JobModules) {
    this.#loader = loader;
  }

  /** The values of `exports`, `require`, `module`, `__filename` and `__dirname`. */
  variables(module: CommonJsModule, path: string): unknown[] {
    return [module.exports, module.require, module, path, dirname(path)];
  }

  createModule(from: Importer, parent?: CommonJsModule, known?: KnownRequires): CommonJsModule {
    const { realm, entry } = this.#loader;
    const { path } = from;
    const require = (specifier: unknown): unknown => this.#require(specifier, from, module, known);
    const module: CommonJsModule = Object.assign(realm.createObject(), {
      id: path,
      path: dirname(path),
      exports: realm.createObject(),
      filename: path,
      loaded: false,
      // This makes an array of the job's realm.
      children: realm.parseJson("[]") as CommonJsModule[],
      require,
    });
    Object.setPrototypeOf(module, this.#prototype);
    Object.defineProperties(module, {
      parent: { value: parent ?? null, writable: true, configurable: true },
      paths: { value: [...moduleFolders(dirname(path))], writable: true, configurable: true },
    });
    if (from === entry) this.#main = module;
    Object.assign(require, {
      resolve: this.#createResolve(from),
      cache: this.#cache,
      main: this.#main,
      extensions: Object.create(null) as object,
    });
    return module;
  }

  /** Runs anything but an ES module, unless it is cached. `result` is a promise for an entry with top-level `await`. */
  load(record: ModuleRecord, parent?: CommonJsModule): { exports: unknown; result?: unknown } {
    if (record.format === "builtin") return { exports: this.#loader.builtin(record.path) };
    if (record.format === "commonjs" && record.unloadable) {
      return { exports: standInGetter(this.#loader, record.path, record.unloadable)() };
    }
    const { path } = record;
    const cached = this.#cache[path];
    if (cached) return { exports: cached.exports };
    const known = record.format === "commonjs" ? new Map(record.requires) : undefined;
    const module = this.createModule(record, parent, known);
    this.#cache[path] = module;
    parent?.children.push(module);
    try {
      const result = this.#run(record, module);
      module.loaded = true;
      return { exports: module.exports, result };
    } finally {
      if (!module.loaded) Reflect.deleteProperty(this.#cache, path);
    }
  }

  /** Returns `node:module` with a `createRequire` that loads into this job. */
  wrapNodeModule(real: object): object {
    const createRequire = (from: string | URL): unknown => {
      // Node's own function throws the right error for a bad argument.
      NodeModule.createRequire(from);
      const path = String(from).startsWith("file:") ? fileURLToPath(from) : String(from);
      // As in Node, a folder stands for a file in it.
      return this.createModule({ path: path.replace(/[/\\]$/, "$&noop.js") }).require;
    };
    // The worker's `--expose-internals` adds Node's internal modules to the list.
    const builtinModules = NodeModule.builtinModules.filter((name) => !name.startsWith("internal/"));
    const replaced: Record<PropertyKey, unknown> = { createRequire, builtinModules, _cache: this.#cache };
    const wrapped = new Proxy(real, {
      get: (target, key): unknown => {
        if (Object.hasOwn(replaced, key)) return replaced[key];
        // Its other members lead to Node's own loader.
        if (key in target && key !== "isBuiltin") this.#loader.touched.add("module");
        return Reflect.get(target, key);
      },
    });
    replaced.Module = wrapped;
    return wrapped;
  }

  #createResolve(from: Importer): object {
    const byNode = (): NodeJS.RequireResolve => {
      this.#loader.touched.add("module");
      return NodeModule.createRequire(from.path).resolve;
    };
    const resolve = (specifier: string, options?: { paths?: string[] }): string => {
      if (NodeModule.isBuiltin(specifier)) return specifier;
      if (options?.paths) return byNode()(specifier, options);
      return this.#loader.requests.location(specifier, from, "require");
    };
    resolve.paths = (specifier: string): string[] | null => byNode().paths(specifier);
    return resolve;
  }

  #run(record: ModuleRecord, module: CommonJsModule): unknown {
    const loader = this.#loader;
    if (record.format === "commonjs") {
      const wrapper = loader.realm.run(loader.modules.scriptOf(record)) as Wrapper;
      const body = wrapper(createHandle(loader, record));
      return Reflect.apply(body, module.exports, this.variables(module, record.path));
    }
    module.exports =
      record.format === "json" ? this.#parseJson(record.text, record.path) : this.#loadAddon(record.path);
    return undefined;
  }

  #parseJson(text: string, path: string): unknown {
    try {
      return this.#loader.realm.parseJson(text);
    } catch (error) {
      const syntaxError = error as Error;
      syntaxError.message = `${path}: ${syntaxError.message}`;
      throw syntaxError;
    }
  }

  /** A native addon cannot be unloaded, and loads into the main realm. */
  #loadAddon(path: string): unknown {
    this.#loader.requireOwnProcess();
    return NodeModule.createRequire(path)(path);
  }

  #require(specifier: unknown, from: Importer, parent: CommonJsModule, known?: KnownRequires): unknown {
    if (typeof specifier !== "string" || specifier === "") {
      const code = specifier === "" ? "ERR_INVALID_ARG_VALUE" : "ERR_INVALID_ARG_TYPE";
      throw codedError("TypeError", code, 'The "id" argument must be a non-empty string');
    }
    const loader = this.#loader;
    if (NodeModule.isBuiltin(specifier)) return loader.builtin(specifier);
    const id = known?.get(specifier);
    if (id !== undefined) return this.load(loader.modules.recordOf(id), parent).exports;
    const plan = loader.requests.plan(specifier, from, "require");
    const record = loader.modules.recordOf(plan.root);
    return record.format === "module" ? requireEsm(loader, record, plan) : this.load(record, parent).exports;
  }
}
