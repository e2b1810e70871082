import { getOrCreate } from "../base/collections.ts";
import type { JsonObject } from "../base/files/json.ts";
import { isWithin } from "../base/files/paths.ts";
import { isTypeScriptSource } from "../base/files/probe-file.ts";
import { CompilerError, type Compiler, type Program } from "../compiler/compiler.ts";
import type { Assistant } from "../model/assistance.ts";
import type { Requirements, UnitFile } from "../model/unit.ts";
import { ImportGraph } from "../project/resolve/import-graph.ts";
import { withEdition, withOverrides } from "../project/tsconfig/translate.ts";
import { traitsOf, type Environment } from "./environment.ts";
import { editionOverlay, moduleScopeOverlay } from "./overlays.ts";
import { ProgramFactory, type ScopedProgram } from "./program-factory.ts";

export interface AssistedFiles {
  unitFiles?: readonly UnitFile[];
  requirements?: Requirements;
  sources?: readonly string[];
}

/** Creates one package's Programs, and shares them where it can. */
export class Programs {
  readonly graph: ImportGraph;
  readonly #environment: Environment;
  readonly #factory: ProgramFactory;
  /** These live until `dispose`. The first is the base of each later Program. */
  readonly #shared: ScopedProgram[] = [];
  readonly #texts = new WeakMap<Program, ReadonlyMap<string, string | undefined>>();
  /** For a shared Program whose files have several global scopes, a Program for each. */
  readonly #parts = new Map<ScopedProgram, Map<string, Promise<ScopedProgram>>>();
  /** For a shared Program, one that has all its source as roots. */
  readonly #rooted = new Map<ScopedProgram, Promise<ScopedProgram>>();
  /** Settles when the Programs that `forLibrary` has begun are created. It never rejects. */
  #creating: Promise<unknown> = Promise.resolve();

  constructor(environment: Environment, compiler: () => Promise<Compiler>) {
    this.#environment = environment;
    this.graph = new ImportGraph(environment.resolver);
    this.#factory = new ProgramFactory(environment, this.graph, compiler, () => this.#shared[0]?.program);
  }

  /** Every file on disk that any of them has read, and every path where it may have looked for one. */
  inputs(): string[] {
    return this.#factory.inputs();
  }

  /** Whether a file of a Program is the workspace's own, or from one of its tarballs. */
  isLibraryFile(path: string): boolean {
    const { resolver, tarballs } = this.#environment;
    if ([...tarballs.values()].some(({ directory }) => isWithin(directory, path))) return true;
    const isOwn = isWithin(resolver.workspace.root.directory, path) && !resolver.isInstalled(path);
    return isOwn && resolver.disk.isFile(path);
  }

  /** A Program for some examples. The caller must `release` it. */
  async forExamples(
    unitFiles: readonly UnitFile[],
    requirements: Requirements,
    firstRoots: readonly string[] = [],
  ): Promise<ScopedProgram> {
    const { edition, options: overrides, ambient } = requirements;
    const { pkg, resolver, options: usual } = this.#environment;
    const { disk } = resolver;
    const overridden = overrides ? withOverrides(usual, overrides, traitsOf(pkg, resolver)) : usual;
    const options = edition ? withEdition(overridden, edition) : overridden;
    const roots = unitFiles.map(({ path }) => path);
    for (const { path, text } of unitFiles) this.graph.addExample(path, text);
    const commonFiles = edition ? editionOverlay(options, disk) : {};
    const files = {
      ...moduleScopeOverlay(roots, options, disk),
      ...Object.fromEntries(unitFiles.map(({ path, text }) => [path, text])),
    };
    // Waiting lets it reuse the files that an earlier Program is still parsing.
    await this.#creating;
    const created = await this.#factory.create({ firstRoots, roots, files, commonFiles, options });
    const seesLibraryAsItIs = !edition && !overrides && !ambient;
    if (this.#shared.length === 0 && seesLibraryAsItIs) this.#share(created);
    return created;
  }

  /** @internal Lends an editor a Program of some examples, and of some files on disk. */
  async assist<T>(
    { unitFiles = [], requirements = {}, sources = [] }: AssistedFiles,
    work: (assistant: Assistant) => Promise<T>,
  ): Promise<T> {
    for (const path of sources) this.graph.addFile(path);
    const { program } = await this.forExamples(unitFiles, requirements, sources);
    try {
      if (!program.assistant) throw new Error("Only the native compiler assists an editor.");
      return await work(await program.assistant());
    } finally {
      await this.release(program);
    }
  }

  /** @internal A file's text as a shared Program has it. The examples in its comments may have been edited since. */
  textIn(program: Program, path: string): string {
    return this.#texts.get(program)?.get(path) ?? this.#environment.resolver.disk.read(path) ?? "";
  }

  /** Disposes of a Program from `forExamples`, unless it is shared. */
  async release(program: Program): Promise<void> {
    if (!this.#shared.some((shared) => shared.program === program)) await program.dispose();
  }

  /**
   * A shared Program that has `file`, under the given options. If one must be created, it takes in `likelyFiles()` too,
   * so that questions about those need no further Program.
   */
  async forLibrary(
    file: string | undefined,
    options: JsonObject,
    likelyFiles: () => Iterable<string>,
  ): Promise<Program> {
    return (await this.#sharedWith(file, options, likelyFiles)).program;
  }

  /** A Program that emits an installed file. The compiler emits none that it has only reached through node_modules. */
  async forInstalledSource(file: string, options: JsonObject): Promise<Program> {
    const shared = await this.#sharedWith(file, options, () => []);
    const rooted = await getOrCreate(this.#rooted, shared, () =>
      this.#createShared(undefined, options, [...shared.files].filter(isTypeScriptSource)),
    );
    return rooted.program;
  }

  /** As `forLibrary` under the examples' options, but in the global scope that `file` would have alone. */
  async forNames(file: string | undefined, likelyFiles: () => Iterable<string>): Promise<Program> {
    const { options } = this.#environment;
    const shared = await this.#sharedWith(file, options, likelyFiles);
    const scopeOf = await shared.scopes();
    const scope = scopeOf(file ? [file] : []);
    if (scope === (await shared.scope())) return shared.program;
    // The workspace's files of one scope share a Program. Any other file has its own.
    const isAlone = file !== undefined && !this.graph.files.has(file);
    const belongs = (path: string): boolean => this.graph.files.has(path) && scopeOf([path]) === scope;
    const parts = getOrCreate(this.#parts, shared, () => new Map<string, Promise<ScopedProgram>>());
    const part = await getOrCreate(parts, isAlone ? file : scope, () => {
      const roots = isAlone ? [file] : [...shared.files].filter(belongs);
      return this.#factory.create({ roots, options });
    });
    return part.program;
  }

  async dispose(): Promise<void> {
    const parts = await Promise.allSettled([...this.#parts.values()].flatMap((byScope) => [...byScope.values()]));
    this.#parts.clear();
    const created = parts.filter((part) => part.status === "fulfilled").map(({ value }) => value);
    const disposals = [...created, ...this.#shared.splice(0)].map(async ({ program }) => {
      try {
        await program.dispose();
      } catch (error) {
        // A compiler that has been closed, or has died, holds nothing to free.
        if (!(error instanceof CompilerError)) throw error;
      }
    });
    await Promise.all(disposals);
  }

  #sharedWith(
    file: string | undefined,
    options: JsonObject,
    likelyFiles: () => Iterable<string>,
  ): Promise<ScopedProgram> {
    const optionsKey = JSON.stringify(options);
    const existing = this.#findShared(file, optionsKey);
    if (existing) return Promise.resolve(existing);
    const shared = this.#creating.then(
      () => this.#findShared(file, optionsKey) ?? this.#createShared(file, options, likelyFiles()),
    );
    // A failure is the caller's, who awaits `shared`. Those next in line need only know that it is over.
    this.#creating = Promise.allSettled([shared]);
    return shared;
  }

  #findShared(file: string | undefined, optionsKey: string): ScopedProgram | undefined {
    return this.#shared.find((shared) => shared.optionsKey === optionsKey && (!file || shared.files.has(file)));
  }

  async #createShared(file: string | undefined, options: JsonObject, others: Iterable<string>): Promise<ScopedProgram> {
    const roots = [...new Set(file ? [file, ...others] : others)];
    for (const root of roots) this.graph.addFile(root);
    const created = await this.#factory.create({ roots, options });
    // A root that the compiler leaves out counts too, or each question about it would create another Program.
    const shared = { ...created, files: new Set([...created.files, ...roots]) };
    this.#share(shared);
    return shared;
  }

  #share(shared: ScopedProgram): void {
    const { disk } = this.#environment.resolver;
    this.#shared.push(shared);
    this.#texts.set(shared.program, new Map(Array.from(this.graph.files, (path) => [path, disk.read(path)])));
  }
}
