import type { Scope } from "../assemble/prelude.ts";
import type { Memo } from "../base/cache/memo.ts";
import { getOrCreate, groupBy } from "../base/collections.ts";
import { compilerPath } from "../base/files/compiler-path.ts";
import type { JsonObject } from "../base/files/json.ts";
import { batched } from "../base/scheduling.ts";
import { hasWord, placesOfWord } from "../base/text/words.ts";
import { ASSIGNED_EXPORT, emittedFor, type Program } from "../compiler/compiler.ts";
import type { Answers } from "../compiler/questions.ts";
import type { Assistant, Completion } from "../model/assistance.ts";
import type { Diagnostic, Emitted } from "../model/checked.ts";
import type { Tsconfig } from "../project/tsconfig/read.ts";
import { typeScriptMajor } from "../project/workspace/installed.ts";
import type { Package } from "../project/workspace/package.ts";
import { assignsInModule, exportingAssigned, hasNoInterop, withoutInterop } from "./as-commonjs.ts";
import { optionsOf, type Environment } from "./environment.ts";
import type { AssistedFiles, Programs } from "./programs.ts";
import { withTypeReferences } from "./type-references.ts";

/** The options that change what is emitted. */
const EMIT_OPTIONS = [
  "module",
  "experimentalDecorators",
  "emitDecoratorMetadata",
  "useDefineForClassFields",
  "verbatimModuleSyntax",
  "jsx",
  "jsxFactory",
  "jsxFragmentFactory",
  "jsxImportSource",
];

const TYPE_DEFINITIONS_NOT_FOUND = 2688;

/** A source file as JavaScript, or the reason that there is none. */
export type Compiled = Emitted | { error: Diagnostic };

/** Answers questions about the code that examples import, from the memo or else from the compiler. */
export class Library implements Scope {
  readonly #environment: Environment;
  readonly #programs: Programs;
  readonly #memo: Memo;
  readonly #expected = new Set<string>();
  readonly #exportNames = new Map<string, Promise<ReadonlySet<string>>>();
  readonly #options = new Map<Tsconfig | Package, JsonObject>();
  readonly #noInterop = new Map<Tsconfig | Package, boolean>();

  readonly #parseErrors = batchedByProgram(async (program, files) => {
    const errorsByFile = groupBy(await program.parseErrors(files), ({ file }) => file);
    return (file): Diagnostic[] => errorsByFile.get(file) ?? [];
  });

  readonly #emit = batchedByProgram(async (program, files) => {
    const emitted = await program.emit(files);
    return (file) => emittedFor(file, emitted);
  });

  constructor(environment: Environment, programs: Programs, memo: Memo) {
    this.#environment = environment;
    this.#programs = programs;
    this.#memo = memo;
  }

  /** Names files that will be asked about, so that one Program serves them all. */
  expect(files: Iterable<string>): void {
    for (const file of files) this.#expected.add(file);
  }

  /** Has the compiler parse the expected files and the standard libraries, ahead of any question. */
  async warm(): Promise<void> {
    await this.#program();
  }

  exportNames(file: string): Promise<ReadonlySet<string>> {
    return getOrCreate(this.#exportNames, file, async () => {
      const names = await this.#memo.answer(["exports", file], async () => {
        const program = await this.#programForNames(file);
        return program.exportNames(file);
      });
      return new Set(names);
    });
  }

  isValueExport(file: string, name: string): Promise<boolean> {
    return this.#memo.answer(["value", file, name], async () => {
      const program = await this.#programForNames(file);
      return program.isValueExport(file, name);
    });
  }

  isGlobal(name: string, meaning: "value" | "type"): Promise<boolean> {
    return this.#memo.answer(["global", name, meaning], async () => {
      const program = await this.#programForNames();
      return program.isGlobal(name, meaning);
    });
  }

  /** Asks the checker about each place where a word stands in a file, which must be one that `entry` reaches. */
  async askAtWord<Q extends keyof Answers>(
    question: Q,
    entry: string,
    document: string,
    word: string,
  ): Promise<(Answers[Q] | undefined)[]> {
    if (!hasWord(word, this.#environment.resolver.disk.read(document) ?? "")) return [];
    const program = await this.#program(entry);
    const places = placesOfWord(word, this.#programs.textIn(program, document));
    return Promise.all(places.map((range) => program.ask(question, compilerPath(document), range)));
  }

  /** @internal A module's exports, as an editor offers them. */
  completionsOf(file: string): Promise<Completion[]> {
    return this.#memo.answer(["completions", file], async () => {
      const assistant = await (await this.#program(file)).assistant?.();
      return assistant?.exportsOf(file) ?? [];
    });
  }

  /** @internal */
  assist<T>(files: AssistedFiles, work: (assistant: Assistant) => Promise<T>): Promise<T> {
    return this.#programs.assist(files, work);
  }

  parseErrors(document: string): Promise<Diagnostic[]> {
    const file = compilerPath(document);
    return this.#memo.answer(["parse", file], async () => this.#parseErrors(await this.#program(file), file));
  }

  /** The compiler's message for each `types` entry that is not installed. */
  missingTypes(): Promise<string[]> {
    return this.#memo.answer(["types"], async () => {
      const program = await this.#program();
      const { files } = withTypeReferences(this.#environment.options, this.#environment);
      const errors = [...(await program.setupErrors()), ...(await program.typeErrors(Object.keys(files)))];
      const missing = errors.filter(({ code }) => code === TYPE_DEFINITIONS_NOT_FOUND);
      return missing.map(({ message }) => message.replace(/\n.*/s, ""));
    });
  }

  /** Compiles a file under the options of its own project, which may not be those of the examples. */
  compile(file: string): Promise<Compiled> {
    return this.#memo.answer(["emit", file], async () => {
      const options = this.#optionsFor(file);
      const withSameOptions = (): string[] =>
        [...this.#programs.graph.files].filter((path) => this.#optionsFor(path) === options);
      const program = this.#environment.resolver.isInstalled(file)
        ? await this.#programs.forInstalledSource(file, options)
        : await this.#programs.forLibrary(file, options, withSameOptions);
      const [errors, emitted] = await Promise.all([this.#parseErrors(program, file), this.#emit(program, file)]);
      const [error] = errors;
      return error ? { error } : { ...emitted, code: await this.#asBuilt(emitted.code, file) };
    });
  }

  /** Whether a file was written for Node's own rules for ES modules, rather than for a bundler or CommonJS. */
  isNodeModule(file: string): boolean {
    return this.#optionsFor(file).module !== "preserve";
  }

  /** Makes emitted code behave as the project's own build would, where that build is CommonJS. */
  async #asBuilt(emitted: string, file: string): Promise<string> {
    const { resolver } = this.#environment;
    const lacksInterop = !this.isNodeModule(file) && this.#hasNoInterop(file);
    const mayAssign = (specifier: string): boolean => {
      const target = resolver.resolve(specifier, file, "require");
      return typeof target !== "string" || /\b(?:export|module\.exports)\s*=/.test(resolver.disk.read(target) ?? "");
    };
    const code = lacksInterop ? withoutInterop(emitted, mayAssign) : emitted;
    if (!assignsInModule(code)) return code;
    const names = await this.exportNames(file);
    const members = [...names].filter((name) => name !== "default" && name !== ASSIGNED_EXPORT);
    return exportingAssigned(code, members);
  }

  #hasNoInterop(file: string): boolean {
    const { resolver } = this.#environment;
    const owner = resolver.ownerOf(file);
    const config = resolver.tsconfigs.ofFile(file);
    return getOrCreate(this.#noInterop, config ?? owner, () =>
      hasNoInterop(config?.options ?? {}, typeScriptMajor(owner, resolver.workspace)),
    );
  }

  /** A Program under the examples' options, which has `file` if one is given. */
  #program(file?: string): Promise<Program> {
    return this.#programs.forLibrary(file, this.#environment.options, () => this.#expected);
  }

  /** The same, with no globals or augmentations but those that `file` brings in, whatever else is expected. */
  #programForNames(file?: string): Promise<Program> {
    return this.#programs.forNames(file, () => this.#expected);
  }

  /** The options of a file's project. Where they would emit the same, the examples' are used, to share a Program. */
  #optionsFor(file: string): JsonObject {
    const { resolver, options: examplesOptions, pkg } = this.#environment;
    const owner = resolver.ownerOf(file);
    const config = resolver.tsconfigs.ofFile(file);
    return getOrCreate(this.#options, config ?? owner, () => {
      if (!config && owner === pkg) return examplesOptions;
      const own = optionsOf(owner, config, resolver);
      const emitsAlike = EMIT_OPTIONS.every((name) => (own[name] ?? false) === (examplesOptions[name] ?? false));
      return emitsAlike ? examplesOptions : own;
    });
  }
}

/** Asks each Program once for all the files that are wanted of it in one turn of the event loop. */
function batchedByProgram<R>(
  ask: (program: Program, files: string[]) => Promise<(file: string) => R>,
): (program: Program, file: string) => Promise<R> {
  const batchers = new Map<Program, (file: string) => Promise<R>>();
  return (program, file) => {
    const askInBatch = getOrCreate(batchers, program, () =>
      batched((files: string[]) => ask(program, [...new Set(files)])),
    );
    return askInBatch(file);
  };
}
