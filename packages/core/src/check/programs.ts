import { UsageError } from "../base/errors.ts";
import { diskPath } from "../base/files/compiler-path.ts";
import type { JsonObject } from "../base/files/json.ts";
import { CompilerError, OptionsError, type Compiler, type Program, type ProgramSpec } from "../compiler/compiler.ts";
import type { Requirements, UnitFile } from "../model/unit.ts";
import { ImportGraph } from "../project/resolve/import-graph.ts";
import { withEdition } from "../project/tsconfig/translate.ts";
import type { Environment } from "./environment.ts";
import { editionOverlay, moduleScopeOverlay } from "./overlays.ts";
import { withTypeReferences } from "./type-references.ts";

/** A Program, and what decides whether it can answer a question about the library. */
interface ReusableProgram {
  program: Program;
  /** Its options, as JSON. */
  optionsKey: string;
  /** Its files on disk. */
  files: ReadonlySet<string>;
}

/** Creates one package's Programs, and shares them where it can. */
export class Programs {
  readonly graph: ImportGraph;
  /** Every file on disk that any of them has read. */
  readonly inputs: Set<string> = new Set();
  readonly #environment: Environment;
  readonly #compiler: () => Promise<Compiler>;
  /** These live until `dispose`. The first is the base of each later Program. */
  readonly #shared: ReusableProgram[] = [];
  /** Settles when the Programs that `forLibrary` has begun are created. It never rejects. */
  #creating: Promise<unknown> = Promise.resolve();

  constructor(environment: Environment, compiler: () => Promise<Compiler>) {
    this.#environment = environment;
    this.#compiler = compiler;
    this.graph = new ImportGraph(environment.resolver);
  }

  /** A Program for some examples. The caller must `release` it. */
  async forExamples(unitFiles: readonly UnitFile[], requirements: Requirements): Promise<Program> {
    const { edition, options: overrides, ambient } = requirements;
    const { disk } = this.#environment.resolver;
    const overridden = { ...this.#environment.options, ...overrides };
    const options = edition ? withEdition(overridden, edition) : overridden;
    const roots = unitFiles.map(({ path }) => path);
    for (const { path, text } of unitFiles) this.graph.addExample(path, text);
    const files = {
      ...moduleScopeOverlay(roots, options, disk),
      ...(edition && editionOverlay(options, disk)),
      ...Object.fromEntries(unitFiles.map(({ path, text }) => [path, text])),
    };
    // Waiting lets it reuse the files that an earlier Program is still parsing.
    await this.#creating;
    const created = await this.#create(roots, files, options);
    const seesLibraryAsItIs = !edition && !overrides && !ambient;
    if (this.#shared.length === 0 && seesLibraryAsItIs) this.#shared.push(created);
    return created.program;
  }

  /** Disposes of a Program from `forExamples`, unless it is shared. */
  async release(program: Program): Promise<void> {
    if (!this.#shared.some((shared) => shared.program === program)) await program.dispose();
  }

  /**
   * A shared Program that has `file`, under the given options. If one must be created, it takes in `likelyFiles()` too,
   * so that questions about those need no further Program.
   */
  forLibrary(file: string | undefined, options: JsonObject, likelyFiles: () => Iterable<string>): Promise<Program> {
    const optionsKey = JSON.stringify(options);
    const existing = this.#findShared(file, optionsKey);
    if (existing) return Promise.resolve(existing);
    const program = this.#creating.then(
      () => this.#findShared(file, optionsKey) ?? this.#createShared(file, options, likelyFiles()),
    );
    // A failure is the caller's, who awaits `program`. Those next in line need only know that it is over.
    this.#creating = Promise.allSettled([program]);
    return program;
  }

  async dispose(): Promise<void> {
    const disposals = this.#shared.splice(0).map(async ({ program }) => {
      try {
        await program.dispose();
      } catch (error) {
        // A compiler that has been closed, or has died, holds nothing to free.
        if (!(error instanceof CompilerError)) throw error;
      }
    });
    await Promise.all(disposals);
  }

  #findShared(file: string | undefined, optionsKey: string): Program | undefined {
    return this.#shared.find((shared) => shared.optionsKey === optionsKey && (!file || shared.files.has(file)))
      ?.program;
  }

  async #createShared(file: string | undefined, options: JsonObject, others: Iterable<string>): Promise<Program> {
    const roots = [...new Set(file ? [file, ...others] : others)];
    for (const root of roots) this.graph.addFile(root);
    const created = await this.#create(roots, {}, options);
    // A root that the compiler leaves out counts too, or each question about it would create another Program.
    this.#shared.push({ ...created, files: new Set([...created.files, ...roots]) });
    return created.program;
  }

  async #create(
    roots: readonly string[],
    files: Record<string, string>,
    options: JsonObject,
  ): Promise<ReusableProgram> {
    const { config, ambient } = this.#environment;
    for (const path of ambient) this.graph.addFile(path);
    const references = withTypeReferences(options, this.#environment);
    const inMemory = { ...references.files, ...files };
    const compiler = await this.#compiler();
    const spec: ProgramSpec = {
      config,
      options: references.options,
      roots: [...Object.keys(references.files), ...ambient, ...roots],
      files: { ...this.graph.decoded, ...inMemory },
      resolutions: this.graph.resolutions,
    };
    const program = await createProgram(compiler, spec, this.#shared[0]?.program);
    const onDisk = (await program.fileNames()).filter((name) => !(name in inMemory));
    for (const name of onDisk) this.inputs.add(diskPath(name));
    return { program, optionsKey: JSON.stringify(options), files: new Set(onDisk) };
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
