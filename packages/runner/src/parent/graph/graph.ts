import { isBuiltin } from "node:module";
import { dirname, isAbsolute } from "node:path";
import type { SpecifierKind } from "@tskeptic/resolve";
import type { ModuleHost, SuppliedModule, Thrown } from "../../protocol/job.ts";
import { FileSystemCache } from "../resolve/file-system.ts";
import { LoadError, toFailure } from "../resolve/load-error.ts";
import { builtinLocation, isLocation, resolveImport, resolveRequire, type ModuleLocation } from "../resolve/node.ts";
import { guessRequires } from "../transform/compile.ts";
import type { ImportedName } from "../transform/interface.ts";
import { importedNames } from "../transform/compiled.ts";
import { isLenient, isModule, type ImportTarget, type ModuleNode, type SuppliedNode } from "./module-node.ts";
import { isWasmFile, readModuleSource, suppliedSource, type ModuleSource } from "./source.ts";

/** Ids are unique across graphs, since one worker holds the modules of many. */
let lastId = 0;

/** The modules that one host's jobs reach, as they stood between two calls of `Pool.forget`. */
export class ModuleGraph {
  readonly id = ++lastId;
  readonly files: FileSystemCache;
  readonly #host: ModuleHost | undefined;
  readonly #sources: Map<string, Promise<ModuleSource>>;
  /** By path and suffix. */
  readonly #byLocation = new Map<string, ModuleNode>();
  readonly #byId = new Map<number, ModuleNode>();
  /** What Node's rules have resolved. A failure is not cached: it names the importer, and a job may yet write the file. */
  readonly #resolutions = new Map<string, ModuleLocation>();

  constructor(host: ModuleHost | undefined, sources = new Map<string, Promise<ModuleSource>>()) {
    this.files = new FileSystemCache(host?.conditions);
    this.#host = host;
    this.#sources = sources;
  }

  /** A new graph that reuses the compiled sources, except those of `paths`. Running jobs go on with this one. */
  without(paths: Iterable<string>): ModuleGraph {
    const sources = new Map(this.#sources);
    for (const path of paths) sources.delete(path);
    return new ModuleGraph(this.#host, sources);
  }

  /** It is false for a job's entry. */
  has(module: ModuleNode): boolean {
    return this.#byId.has(module.id);
  }

  byId(id: number): ModuleNode {
    const module = this.#byId.get(id);
    if (!module) throw new Error(`Module ${id} is not in graph ${this.id}`);
    return module;
  }

  /** The module at `path`, as the job with this entry sees it. */
  atPath(path: string, entry: ModuleNode): ModuleNode | undefined {
    return path === entry.path ? entry : this.#byLocation.get(path);
  }

  /** Makes a job's own module, which the graph does not keep. Its imports start to load. */
  createEntry(path: string, supplied: SuppliedModule): SuppliedNode {
    const source = suppliedSource(path, supplied);
    const inlinesJson = this.#host?.inlinesJson?.(path);
    const entry = { id: ++lastId, path, suffix: "", loaded: Promise.resolve(), source, inlinesJson, staticImports: [] };
    this.#resolveStaticImports(entry);
    return entry;
  }

  /** Where a specifier leads, by the host's rules and then by Node's. It loads nothing. */
  locate(specifier: string, importer: string, kind: SpecifierKind): ModuleLocation | Thrown {
    if (isBuiltin(specifier)) return builtinLocation(specifier);
    try {
      return this.#locateByHost(specifier, importer, kind) ?? this.#locateByNode(specifier, importer, kind);
    } catch (error) {
      // Whatever the host or the resolver throws is thrown at the importer, in the job.
      return { ...toFailure(error), request: { specifier, importer } };
    }
  }

  /** The module that a specifier names, which starts to load. `lenient` lets an import fall back on `require`'s rules. */
  resolve(specifier: string, importer: string, kind: SpecifierKind, lenient = false): ImportTarget {
    const location = this.locate(specifier, importer, kind);
    if (isLocation(location)) return this.#moduleAt(location);
    const fallback = lenient && kind === "import" ? this.resolve(specifier, importer, "require") : undefined;
    return isModule(fallback) ? fallback : location;
  }

  /** Drops a module whose file has changed since it was read. Returns whether it did. */
  dropIfStale({ path, suffix, source }: ModuleNode): boolean {
    if (source.stamp === undefined || source.stamp === this.files.stamp(path)) return false;
    this.#byLocation.delete(path + suffix);
    this.#sources.delete(path);
    this.#resolutions.clear();
    return true;
  }

  /** Loads what these modules seem to require, transitively, so that a worker seldom has to ask. */
  async prefetch(modules: readonly ModuleNode[]): Promise<void> {
    const found = new Map<ModuleNode, Map<string, ModuleNode>>();
    let level = modules;
    while (level.length > 0) {
      const next: ModuleNode[] = [];
      for (const module of level) {
        const isVisited = module.requires !== undefined || found.has(module);
        if (module.source.format !== "commonjs" || isVisited) continue;
        const requires = this.#resolveRequires(module.source.code, module.path);
        found.set(module, requires);
        next.push(...requires.values());
      }
      await Promise.all(next.map(({ loaded }) => loaded));
      level = next;
    }
    // It is set only now, so that a module with `requires` is known to have all of them loaded.
    for (const [module, requires] of found) module.requires ??= requires;
  }

  #locateByHost(specifier: string, importer: string, kind: SpecifierKind): ModuleLocation | undefined {
    const resolution = this.#host?.resolve(specifier, importer, kind);
    if (typeof resolution === "object") {
      if ("importer" in resolution) return this.#locateByNode(specifier, resolution.importer, kind);
      const notFound = kind === "import" ? "ERR_MODULE_NOT_FOUND" : "MODULE_NOT_FOUND";
      throw new LoadError(resolution.code ?? notFound, resolution.refused);
    }
    return resolution === undefined ? undefined : { path: resolution };
  }

  #locateByNode(specifier: string, importer: string, kind: SpecifierKind): ModuleLocation {
    const key = `${kind}\0${dirname(importer)}\0${specifier}`;
    const resolve = kind === "import" ? resolveImport : resolveRequire;
    const location = this.#resolutions.get(key) ?? resolve(this.files, specifier, importer);
    this.#resolutions.set(key, location);
    return location;
  }

  #moduleAt({ path, suffix = "" }: ModuleLocation): ModuleNode {
    const known = this.#byLocation.get(path + suffix);
    if (known) return known;
    const loaded = this.#sourceOf(path).then((source) => {
      module.source = source;
      module.isBuildInput = isAbsolute(path) && this.#host?.isBuildInput?.(path);
      module.inlinesJson = isAbsolute(path) && this.#host?.inlinesJson?.(path);
      this.#resolveStaticImports(module);
    });
    const placeholder: ModuleSource = { format: "builtin" };
    const module: ModuleNode = { id: ++lastId, path, suffix, loaded, source: placeholder, staticImports: [] };
    this.#byLocation.set(path + suffix, module);
    this.#byId.set(module.id, module);
    return module;
  }

  #resolveStaticImports(module: ModuleNode): void {
    if (module.source.format !== "module") return;
    const lenient = isLenient(module);
    const { source } = module;
    module.staticImports = source.requests.map((request, index) => {
      const isDefault = (imported: ImportedName): boolean => imported.request === index && imported.name === "default";
      // What a `.wasm` file gives by default, such as its URL, is a bundler's doing. Node gives only its own exports.
      const needsBundler =
        module.isBuildInput && isWasmFile(request.specifier) && importedNames(source).some(isDefault);
      const specifier = needsBundler ? `${request.specifier}?module` : request.specifier;
      return { request, target: this.resolve(specifier, module.path, "import", lenient) };
    });
  }

  #resolveRequires(code: string, importer: string): Map<string, ModuleNode> {
    const requires = new Map<string, ModuleNode>();
    for (const specifier of guessRequires(code)) {
      const target = this.resolve(specifier, importer, "require");
      if (isModule(target)) requires.set(specifier, target);
    }
    return requires;
  }

  async #sourceOf(path: string): Promise<ModuleSource> {
    if (path.startsWith("node:")) return { format: "builtin" };
    const source = this.#sources.get(path) ?? this.#read(path);
    this.#sources.set(path, source);
    try {
      return await source;
    } catch (error) {
      // Whatever the host or the file system throws is thrown at the importer, in the job.
      this.#sources.delete(path);
      return { format: "broken", failure: toFailure(error) };
    }
  }

  async #read(path: string): Promise<ModuleSource> {
    const supplied = isAbsolute(path) ? await this.#host?.load(path) : undefined;
    const isLeftToNode = supplied?.unloadable !== undefined && isWasmFile(path);
    return supplied && !isLeftToNode ? suppliedSource(path, supplied) : readModuleSource(path, this.files);
  }
}
