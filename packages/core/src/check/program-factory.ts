import { join } from "node:path";
import { getOrCreate } from "../base/collections.ts";
import { UsageError } from "../base/errors.ts";
import { diskPath } from "../base/files/compiler-path.ts";
import type { JsonObject } from "../base/files/json.ts";
import { OptionsError, type Compiler, type Program, type ProgramSpec } from "../compiler/compiler.ts";
import { COMPILER_EXTENSION, type ImportGraph } from "../project/resolve/import-graph.ts";
import type { Environment } from "./environment.ts";
import { GlobalScopes, type ScopeOf } from "./global-scopes.ts";
import { Lookups } from "./lookups.ts";
import { withTypeReferences } from "./type-references.ts";

/** What a Program is made of, besides the project's ambient files and `types`. */
interface Ingredients {
  roots: readonly string[];
  /** Those of them that come before the ambient files. */
  firstRoots?: readonly string[];
  options: JsonObject;
  /** Texts by path, in place of the disk's. */
  files?: Record<string, string>;
  /** The same, where they follow from the options. */
  commonFiles?: Record<string, string>;
}

/** A Program, and what decides which questions it can answer. */
export interface ScopedProgram {
  program: Program;
  /** Its options, as JSON. */
  optionsKey: string;
  /** Its files on disk. */
  files: ReadonlySet<string>;
  /** The global scope that some of its files would have alone. */
  scopes: () => Promise<ScopeOf>;
  /** Its own global scope. */
  scope: () => Promise<string>;
}

/** Creates one package's Programs, and keeps a record of what they read. */
export class ProgramFactory {
  readonly #environment: Environment;
  readonly #graph: ImportGraph;
  readonly #compiler: () => Promise<Compiler>;
  readonly #base: () => Program | undefined;
  readonly #onDisk = new Set<string>();
  /** The files whose imports `inputs` has yet to follow, with the text of each that is on no disk. */
  readonly #unscanned = new Map<string, string | undefined>();
  #lookups: Lookups | undefined;
  /** By options: the files that a Program has whatever its roots are. */
  readonly #common = new Map<string, Promise<ReadonlySet<string>>>();
  /** By options. */
  readonly #scopes = new Map<string, GlobalScopes>();

  /** `base` gives a Program whose files the next may reuse. */
  constructor(
    environment: Environment,
    graph: ImportGraph,
    compiler: () => Promise<Compiler>,
    base: () => Program | undefined,
  ) {
    this.#environment = environment;
    this.#graph = graph;
    this.#compiler = compiler;
    this.#base = base;
  }

  inputs(): string[] {
    this.#lookups ??= new Lookups(this.#environment.resolver.disk.fork());
    for (const [path, text] of this.#unscanned) this.#lookups.add(path, text);
    this.#unscanned.clear();
    return [...Array.from(this.#onDisk, diskPath), ...this.#lookups.paths];
  }

  async create(ingredients: Ingredients): Promise<ScopedProgram> {
    const { program, names, inMemory } = await this.#createProgram(ingredients);
    let found: Promise<ScopeOf> | undefined;
    let ownScope: Promise<string> | undefined;
    const scopes = (): Promise<ScopeOf> => {
      found ??= this.#scopesWithin(program, names, ingredients);
      return found;
    };
    const scope = (): Promise<string> => {
      ownScope ??= scopes().then((scopeOf) => scopeOf(names));
      return ownScope;
    };
    return {
      program,
      optionsKey: JSON.stringify(ingredients.options),
      files: new Set(names.filter((name) => !(name in inMemory))),
      scopes,
      scope,
    };
  }

  async #scopesWithin(program: Program, names: readonly string[], ingredients: Ingredients): Promise<ScopeOf> {
    const { options, commonFiles, files = {} } = ingredients;
    const { disk } = this.#environment.resolver;
    const key = JSON.stringify(options);
    const common = await getOrCreate(this.#common, key, async () => {
      // With no root at all, a Program would not have the standard libraries either.
      const root = join(this.#environment.pkg.directory, "tskeptic-empty.mts");
      const empty = await this.#createProgram({ roots: [root], files: { [root]: "" }, options, commonFiles });
      await empty.program.dispose();
      return new Set(empty.names);
    });
    const ownFiles = names
      .filter((path) => !common.has(path))
      .map((path) => ({ path, text: files[path] ?? disk.read(path) ?? "", isOnDisk: !(path in files) }));
    return getOrCreate(this.#scopes, key, () => new GlobalScopes(options)).within(program, ownFiles);
  }

  async #createProgram({ firstRoots = [], roots, options, files, commonFiles }: Ingredients): Promise<{
    program: Program;
    names: string[];
    inMemory: Record<string, string>;
  }> {
    const { config, ambient, resolver } = this.#environment;
    const unsaved = resolver.disk.unsaved
      .filter(({ path }) => COMPILER_EXTENSION.test(path))
      .map(({ path, text }) => [path, text] as const);
    for (const path of ambient) this.#graph.addFile(path);
    const references = withTypeReferences(options, this.#environment);
    const inMemory = { ...references.files, ...commonFiles, ...files };
    const compiler = await this.#compiler();
    const spec: ProgramSpec = {
      config,
      options: references.options,
      roots: [...new Set([...Object.keys(references.files), ...firstRoots, ...ambient, ...roots])],
      files: { ...Object.fromEntries(unsaved), ...this.#graph.decoded, ...inMemory },
      resolutions: this.#graph.resolutions,
    };
    const program = await createProgram(compiler, spec, this.#base());
    const names = await program.fileNames();
    for (const name of names) {
      const text = inMemory[name];
      if (text !== undefined || !this.#onDisk.has(name)) this.#unscanned.set(name, text);
      if (text === undefined) this.#onDisk.add(name);
    }
    return { program, names, inMemory };
  }
}

/** Options that the compiler rejects are the user's to correct. */
async function createProgram(compiler: Compiler, spec: ProgramSpec, base: Program | undefined): Promise<Program> {
  try {
    return await compiler.createProgram(spec, base);
  } catch (error) {
    if (!(error instanceof OptionsError)) throw error;
    throw new UsageError(
      `The compiler does not accept the options of ${spec.config}: ${error.message} Correct them, or give the examples a tsconfig.examples.json.`,
      { cause: error },
    );
  }
}
