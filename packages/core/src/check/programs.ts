import type { Requirements, UnitFile } from "../model/unit.ts";
import { diskPath } from "../base/files/compiler-path.ts";
import type { JsonObject } from "../base/files/json.ts";
import { ImportGraph } from "../project/resolve/import-graph.ts";
import { withEdition } from "../project/tsconfig/translate.ts";
import { UsageError } from "../base/errors.ts";
import { OptionsError, type Compiler, type Program } from "../compiler/compiler.ts";
import type { Environment } from "./environment.ts";
import { editionOverlay, moduleScopeOverlay } from "./overlays.ts";
import { withTypeReferences } from "./type-references.ts";

/** A Program that later questions about the library may be put to. */
interface Kept {
  options: string;
  program: Program;
  files: ReadonlySet<string>;
}

/** Creates one package's Programs, and shares them where it can. */
export class Programs {
  readonly graph: ImportGraph;
  /** Every file on disk that any of them has read. */
  readonly inputs: Set<string> = new Set();
  readonly #environment: Environment;
  readonly #compiler: () => Promise<Compiler>;
  readonly #kept: Kept[] = [];
  #creating: Promise<unknown> = Promise.resolve();

  constructor(environment: Environment, compiler: () => Promise<Compiler>) {
    [this.#environment, this.#compiler] = [environment, compiler];
    this.graph = new ImportGraph(environment.resolver);
  }

  /** A Program for some examples. The caller must `release` it. */
  async forExamples(
    unitFiles: readonly UnitFile[],
    { edition, options: overrides, ambient }: Requirements,
  ): Promise<Program> {
    const { resolver } = this.#environment;
    const chosen = { ...this.#environment.options, ...overrides };
    const options = edition ? withEdition(chosen, edition) : chosen;
    const roots = unitFiles.map(({ path }) => path);
    for (const { path, text } of unitFiles) this.graph.addExample(path, text);
    const files = {
      ...moduleScopeOverlay(roots, options, resolver.disk),
      ...(edition && editionOverlay(options, resolver.disk)),
      ...Object.fromEntries(unitFiles.map(({ path, text }) => [path, text])),
    };
    // Waiting lets it share what an earlier Program is still parsing.
    await this.#creating;
    const created = await this.#create(roots, files, options);
    if (this.#kept.length === 0 && !edition && !overrides && !ambient) this.#kept.push(created);
    return created.program;
  }

  async release(program: Program): Promise<void> {
    if (!this.#kept.some((kept) => kept.program === program)) await program.dispose();
  }

  /** A Program that has the file, under the given options. A new one takes in `likely()` too, to spare a third. */
  covering(file: string | undefined, options: JsonObject, likely: () => Iterable<string>): Promise<Program> {
    const key = JSON.stringify(options);
    const find = (): Program | undefined =>
      this.#kept.find((kept) => kept.options === key && (!file || kept.files.has(file)))?.program;
    const found = find();
    if (found) return Promise.resolve(found);
    const program = this.#creating.then(async () => {
      const meanwhile = find();
      if (meanwhile) return meanwhile;
      const roots = [...new Set([...(file ? [file] : []), ...likely()])];
      for (const root of roots) this.graph.addFile(root);
      const created = await this.#create(roots, {}, options);
      this.#kept.push({ ...created, files: new Set([...created.files, ...roots]) });
      return created.program;
    });
    this.#creating = program.catch(() => {});
    return program;
  }

  async dispose(): Promise<void> {
    await Promise.allSettled(this.#kept.splice(0).map(({ program }) => program.dispose()));
  }

  async #create(roots: readonly string[], files: Record<string, string>, options: JsonObject): Promise<Kept> {
    const { config, ambient } = this.#environment;
    for (const path of ambient) this.graph.addFile(path);
    const references = withTypeReferences(options, this.#environment);
    const laidOver = { ...references.files, ...files };
    try {
      const program = await (
        await this.#compiler()
      ).createProgram(
        {
          config,
          options: references.options,
          roots: [...Object.keys(references.files), ...ambient, ...roots],
          files: { ...this.graph.decoded, ...laidOver },
          resolutions: this.graph.resolutions,
        },
        this.#kept[0]?.program,
      );
      const names = (await program.fileNames()).filter((name) => !(name in laidOver));
      for (const name of names) this.inputs.add(diskPath(name));
      return { options: JSON.stringify(options), program, files: new Set(names) };
    } catch (error) {
      if (!(error instanceof OptionsError)) throw error;
      throw new UsageError(
        `The compiler does not accept the options of ${config}: ${error.message} Correct them, or give the examples a tsconfig.examples.json.`,
        { cause: error },
      );
    }
  }
}
