import { join } from "node:path";
import { assemble, type AssemblyContext } from "./assemble/assembler.ts";
import { withBrowserTypes } from "./assemble/browser-types.ts";
import type { Source } from "./model/example.ts";
import { Prelude } from "./assemble/prelude.ts";
import { setupFromSettings } from "./assemble/setup-setting.ts";
import type { Invalid, Unit } from "./model/unit.ts";
import { Cache, type CacheFile } from "./base/cache/cache.ts";
import type { Memo } from "./base/cache/memo.ts";
import type { Range } from "./base/text/lines.ts";
import type { Answers } from "./compiler/questions.ts";
import type { Checked } from "./model/checked.ts";
import { checkPastBrokenBlocks } from "./check/broken-blocks.ts";
import { Checker } from "./check/checker.ts";
import { withAllMethods, type BasicCompiler } from "./compiler/basic-compiler.ts";
import type { CompilerChoice } from "./compiler/compiler.ts";
import type { Environment } from "./check/environment.ts";
import { withoutHouseStyle } from "./check/house-style.ts";
import { Library } from "./check/library.ts";
import { PackedDeclarations } from "./check/packed-declarations.ts";
import { Programs } from "./check/programs.ts";
import { withFormatError } from "./check/read-diagnostics.ts";
import { upFrom } from "./base/files/paths.ts";
import { Parsers } from "./parsers/parsers.ts";
import type { SecondReading } from "./fragments/second-reading.ts";
import type { Document } from "./model/document.ts";

/** What a package manager rewrites whenever it changes node_modules. */
const INSTALL_STATE_FILES = [".package-lock.json", ".modules.yaml", ".yarn-state.yml", ".yarn-integrity"];

export interface StageOptions {
  choice: CompilerChoice;
  /** Called when there is first something that the cache cannot answer. */
  compiler: () => Promise<BasicCompiler>;
  parsers?: Parsers;
  cache?: Cache;
  /** The text of each of the package's documents, for learning the alias that they import it under. */
  documentTexts?: () => Iterable<string>;
  /** The documents themselves, for learning how they declare a name. Given these, `documentTexts` is not needed. */
  documents?: () => readonly Document[];
  noRun?: boolean | undefined;
  /** Every example has a DOM. By default the package's `environment` setting tells. */
  dom?: boolean;
  /** Each Unit with errors gets its `uncheckedCalls`. */
  findsUncheckedCalls?: boolean;
  signal?: AbortSignal;
  /** @internal Stages of the same environment, since which only pages have changed. Their Programs are taken over. */
  earlier?: PackageStages | undefined;
}

/**
 * Assembles and checks one package's examples.
 *
 * @example
 * ```ts standalone timeout=60000
 * import { chooseCompiler, environmentOf, extract, loadWorkspace, PackageStages, startCompiler } from "tskeptic/core";
 *
 * const workspace = await loadWorkspace(process.cwd());
 * const choice = chooseCompiler("native", workspace.root, workspace.disk);
 * const compiler = await startCompiler(choice, process.cwd());
 * const stages = new PackageStages(await environmentOf(workspace.root, workspace), { choice, compiler: async () => compiler });
 *
 * const path = `${process.cwd()}/draft.md`;
 * const extraction = await extract({ path, text: "~~~ts\nconst count: number = 'one';\n~~~" });
 * const unit = await stages.assemble({ path, extraction, example: extraction.examples[0] });
 * assert.ok("main" in unit);
 * const { diagnostics } = await stages.check(unit);
 * diagnostics.map(({ code }) => code); // => [2322]
 * await compiler.close();
 * ```
 */
export class PackageStages {
  readonly environment: Environment;
  readonly library: Library;
  readonly prelude: Prelude;
  readonly #cacheFile: CacheFile;
  readonly #cache: Cache;
  #outcomesFile: CacheFile | undefined;
  readonly #programs: Programs;
  readonly #checker: Checker;
  readonly #context: AssemblyContext;
  readonly #documents: () => readonly Document[];
  readonly #dom: boolean;
  readonly #signal: AbortSignal | undefined;
  #secondReading: Promise<SecondReading> | undefined;

  constructor(environment: Environment, options: StageOptions) {
    const {
      choice,
      compiler,
      parsers = new Parsers(),
      cache = new Cache(undefined),
      documents = () => [],
      documentTexts,
      earlier,
    } = options;
    const { pkg, resolver } = environment;
    const { workspace } = resolver;
    this.environment = environment;
    this.#documents = documents;
    this.#signal = options.signal;
    this.#dom = options.dom ?? (pkg.settings.environment ?? "node") !== "node";
    // Answers about a tarball name its scratch folder, which no later run has.
    this.#cache = environment.tarballs.size > 0 ? new Cache(undefined) : cache;
    this.#cacheFile = earlier ? earlier.#cacheFile : openCacheFile(this.#cache, environment, choice);
    this.#programs = earlier ? earlier.#programs : new Programs(environment, () => compiler().then(withAllMethods));
    this.library = earlier?.library ?? new Library(environment, this.#programs, this.#cacheFile.memo);
    const declarations = new PackedDeclarations(environment, this.#programs);
    this.#checker = new Checker(this.#programs, declarations, this.#cacheFile.memo, options);
    const texts = documentTexts
      ? (): { text: string }[] => Array.from(documentTexts(), (text) => ({ text }))
      : documents;
    this.prelude = new Prelude(pkg, resolver, this.library, texts);
    this.#context = {
      prelude: this.prelude,
      disk: workspace.disk,
      setups: setupFromSettings(pkg, workspace.disk),
      extract: (document) => parsers.extract(document, workspace),
      outline: (code, language, evaluates = pkg.settings.evaluateValues) =>
        parsers.outline(code, language, pkg.settings.bareValues ?? false, evaluates),
      resolves: (specifier, importer) => typeof resolver.resolve(specifier, importer, "types") === "string",
      checkJs: environment.options.checkJs === true,
      isModule: pkg.manifest.type === "module",
      noRun: options.noRun ?? false,
    };
  }

  /** Whether the cache holds nothing for this package, so that the compiler is sure to be needed. */
  get isCold(): boolean {
    return this.#cacheFile.memo.isEmpty;
  }

  async assemble(source: Source): Promise<Unit | Invalid> {
    const unit = await assemble(source, this.#context);
    const hasDom = this.#dom || source.example.attributes.dom === true;
    return "main" in unit ? withBrowserTypes(unit, hasDom, this.environment) : unit;
  }

  /** Unless the cache has the answer, checking waits for `together`. Units that wait for one promise share a Program. */
  async check(unit: Unit, together?: Promise<unknown>): Promise<Checked> {
    const { keepsHouseStyle, options } = this.environment;
    const check = async (version: Unit): Promise<Checked> => {
      const checked = await this.#checker.check(version, together);
      const relaxed = keepsHouseStyle ? undefined : withoutHouseStyle(version, checked, options);
      return relaxed ? this.#checker.check(relaxed) : checked;
    };
    return withFormatError(unit, await checkPastBrokenBlocks(unit, check));
  }

  /** @internal Asks the checker about a node of a Unit's main module. It waits for `together`, as `check` does. */
  ask<Q extends keyof Answers>(
    question: Q,
    unit: Unit,
    range: Range,
    together?: Promise<unknown>,
  ): Promise<Answers[Q] | undefined> {
    return this.#checker.ask(question, unit, range, together);
  }

  /**
   * What gives a failing example its second reading. It is loaded only once one fails.
   *
   * @internal Its types need the parser's, which users lack.
   */
  secondReading(): Promise<SecondReading> {
    this.#secondReading ??= import("./fragments/second-reading.ts").then(
      ({ SecondReading }) =>
        new SecondReading({
          environment: this.environment,
          library: this.library,
          assembly: this.#context,
          assemble: (source) => this.assemble(source),
          memo: this.#cacheFile.memo,
          documents: this.#documents(),
          dom: this.#dom,
          signal: this.#signal,
        }),
    );
    return this.#secondReading;
  }

  /** Has the cache keep the answer to a caller's question beside the compiler's. The answer must be JSON. */
  remember<T>(question: readonly string[], work: () => T | Promise<T>): Promise<T> {
    return this.#cacheFile.memo.answer(question, () => new Promise<T>((resolve) => resolve(work())));
  }

  /**
   * Where the Outcomes of examples are kept. Each says for itself what it depended on, so no change drops them all.
   *
   * @internal
   */
  get outcomes(): Memo {
    this.#outcomesFile ??= this.#cache.open(`outcomes ${this.environment.pkg.directory}`);
    return this.#outcomesFile.memo;
  }

  /** Whether what is learned will be written to the cache. */
  get isCached(): boolean {
    return this.#cacheFile.memo.isSaved;
  }

  /** @internal Forgets the answers that have not been used since the last call. */
  dropUnused(): void {
    this.#cacheFile.memo.dropUnused();
  }

  /** Writes what was learned to the cache. */
  save(): void {
    this.#cacheFile.save(this.#newInputs());
    this.#outcomesFile?.save([]);
  }

  /** Each path that an answer so far depends on, whether or not a file is there. */
  inputs(): Set<string> {
    return new Set([...this.#cacheFile.inputs, ...this.#newInputs()]);
  }

  /** It is lazy, since a run that the cache answered saves nothing. */
  *#newInputs(): Generator<string> {
    const { pkg, resolver } = this.environment;
    const configs = [...resolver.workspace.disk.seen.keys()].filter((path) => /\.(jsonc?|yaml)$/.test(path));
    const installs = upFrom(pkg.directory).flatMap((folder) =>
      INSTALL_STATE_FILES.map((name) => join(folder, "node_modules", name)),
    );
    yield* new Set([...this.#programs.inputs(), ...resolver.disk.seen.keys(), ...configs, ...installs]);
  }

  /** Frees the package's Programs. The compiler stays open. */
  dispose(): Promise<void> {
    return this.#programs.dispose();
  }
}

/** Each package has a file for each compiler. It is dropped when what every answer depends on changes. */
function openCacheFile(cache: Cache, environment: Environment, choice: CompilerChoice): CacheFile {
  const { pkg, resolver } = environment;
  const dependsOn = [
    choice,
    environment.config,
    environment.options,
    environment.ambient,
    resolver.configsOf(pkg),
    resolver.workspace.packages.map(({ directory }) => directory),
  ];
  return cache.open(`${pkg.directory} ${choice.name}`, [JSON.stringify(dependsOn)]);
}
