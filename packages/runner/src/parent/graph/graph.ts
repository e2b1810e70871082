import { isBuiltin } from "node:module";
import { dirname, isAbsolute } from "node:path";
import type { ModuleHost, SuppliedModule, Thrown } from "../../protocol/job.ts";
import { Disk } from "../resolve/disk.ts";
import { builtinLocation, resolveImport, resolveRequire, type Location } from "../resolve/node.ts";
import { Refusal, toFailure } from "../resolve/refusal.ts";
import { guessRequires } from "../transform/compile.ts";
import { readSource, suppliedSource, type Source } from "./source.ts";

export interface Module {
  id: number;
  path: string;
  suffix: string;
  /** Until it settles, which is never by rejecting, `source` and `targets` mean nothing. */
  loaded: Promise<void>;
  source: Source;
  /** What each static import names. */
  targets: (Module | Thrown)[];
  /** What a CommonJS module seems to require, once `prefetch` has been through it. */
  requires?: Map<string, Module>;
}

export type Kind = "import" | "require";

export const isModule = (target: Module | Thrown | undefined): target is Module => !!target && "id" in target;
export const isLenient = ({ source }: Module): boolean => source.supplied?.commonjs === true;

/** A file of the project's that is named by its path may be one that a job writes, and then loads. */
export const isVolatile = (specifier: string, { path, source }: Module): boolean =>
  !source.supplied &&
  (/^(?:\.|file:)/.test(specifier) || isAbsolute(specifier)) &&
  !/[/\\]node_modules[/\\]/.test(path);

let lastId = 0;

/** The modules that one host's jobs reach, as they stood between two calls of `forget`. */
export class Graph {
  readonly id = ++lastId;
  readonly disk = new Disk();
  readonly #host: ModuleHost | undefined;
  readonly #sources: Map<string, Promise<Source>>;
  readonly #byKey = new Map<string, Module>();
  readonly #byId = new Map<number, Module>();
  readonly #locations = new Map<string, Location>();

  constructor(host: ModuleHost | undefined, sources = new Map<string, Promise<Source>>()) {
    this.#host = host;
    this.#sources = sources;
  }

  /** A graph that keeps only the compiled sources, less those of `paths`. Jobs under way go on with this one. */
  without(paths: Iterable<string>): Graph {
    const sources = new Map(this.#sources);
    for (const path of paths) sources.delete(path);
    return new Graph(this.#host, sources);
  }

  find(idOrPath: number | string): Module | undefined {
    return typeof idOrPath === "number" ? this.#byId.get(idOrPath) : this.#byKey.get(idOrPath);
  }

  /** A job's own module, which the graph does not keep. */
  entry(path: string, supplied: SuppliedModule): Module {
    const source = suppliedSource(path, supplied);
    const module: Module = { id: ++lastId, path, suffix: "", loaded: Promise.resolve(), source, targets: [] };
    this.#follow(module);
    return module;
  }

  locate(specifier: string, importer: string, kind: Kind): Location | Thrown {
    if (isBuiltin(specifier)) return builtinLocation(specifier);
    try {
      const answer = this.#host?.resolve(specifier, importer, kind);
      if (typeof answer === "object") {
        throw new Refusal(kind === "import" ? "ERR_MODULE_NOT_FOUND" : "MODULE_NOT_FOUND", answer.refused);
      }
      if (answer !== undefined) return { path: answer };
      const key = `${kind}\0${dirname(importer)}\0${specifier}`;
      const byNode = kind === "import" ? resolveImport : resolveRequire;
      if (!this.#locations.has(key)) this.#locations.set(key, byNode(this.disk, specifier, importer));
      return this.#locations.get(key)!;
    } catch (error) {
      // Not kept: the message names the importer, and a job may yet write the file.
      return toFailure(error);
    }
  }

  /** The module that a specifier names, which starts to load. `lenient` lets an import fall back on `require`'s rules. */
  resolve(specifier: string, importer: string, kind: Kind, lenient = false): Module | Thrown {
    const location = this.locate(specifier, importer, kind);
    if ("path" in location) return this.#moduleAt(location);
    const fallback = lenient && kind === "import" ? this.resolve(specifier, importer, "require") : undefined;
    return isModule(fallback) ? fallback : location;
  }

  /** Drops a module whose file has changed since it was read. Returns whether it did. */
  dropIfStale({ path, suffix, source }: Module): boolean {
    if (source.stamp === undefined || source.stamp === this.disk.stamp(path)) return false;
    this.#byKey.delete(path + suffix);
    this.#sources.delete(path);
    this.#locations.clear();
    return true;
  }

  /** Loads what these modules seem to require, and so on down, so that a worker seldom has to ask. */
  async prefetch(modules: readonly Module[]): Promise<void> {
    const found = new Map<Module, Map<string, Module>>();
    for (let level = modules; level.length > 0;) {
      const next: Module[] = [];
      for (const module of level) {
        if (module.source.format !== "commonjs" || module.requires || found.has(module)) continue;
        const requires = new Map<string, Module>();
        found.set(module, requires);
        for (const specifier of guessRequires(module.source.code)) {
          const target = this.resolve(specifier, module.path, "require");
          if (isModule(target)) requires.set(specifier, target);
        }
        next.push(...requires.values());
      }
      await Promise.all(next.map(({ loaded }) => loaded));
      level = next;
    }
    for (const [module, requires] of found) module.requires ??= requires;
  }

  #moduleAt({ path, suffix = "" }: Location): Module {
    const known = this.#byKey.get(path + suffix);
    if (known) return known;
    const loaded = this.#sourceOf(path).then((source) => {
      module.source = source;
      this.#follow(module);
    });
    const module: Module = { id: ++lastId, path, suffix, loaded, source: { format: "builtin" }, targets: [] };
    this.#byKey.set(path + suffix, module);
    this.#byId.set(module.id, module);
    return module;
  }

  #follow(module: Module): void {
    if (module.source.format !== "module") return;
    const lenient = isLenient(module);
    module.targets = module.source.requests.map(({ specifier }) =>
      this.resolve(specifier, module.path, "import", lenient),
    );
  }

  async #sourceOf(path: string): Promise<Source> {
    if (path.startsWith("node:")) return { format: "builtin" };
    if (!this.#sources.has(path)) this.#sources.set(path, this.#read(path));
    try {
      return await this.#sources.get(path)!;
    } catch (error) {
      this.#sources.delete(path);
      return { format: "broken", failure: toFailure(error) };
    }
  }

  async #read(path: string): Promise<Source> {
    const supplied = isAbsolute(path) ? await this.#host?.load(path) : undefined;
    return supplied ? suppliedSource(path, supplied) : readSource(path, this.disk);
  }
}
