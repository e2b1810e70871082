import type { Scope } from "../assemble/prelude.ts";
import type { Memo } from "../base/cache/memo.ts";
import { compilerPath } from "../base/files/compiler-path.ts";
import type { JsonObject } from "../base/files/json.ts";
import type { Package } from "../project/workspace/package.ts";
import { batched } from "../base/scheduling.ts";
import { groupBy } from "../base/collections.ts";
import { projectVersion } from "../project/workspace/installed.ts";
import { assignsInModule, exportingAssigned, hasNoInterop, withoutInterop } from "./as-commonjs.ts";
import { ASSIGNED_EXPORT, emittedFor, type Program } from "../compiler/compiler.ts";
import { type Diagnostic, type Emitted } from "../model/checked.ts";
import { optionsOf, type Environment } from "./environment.ts";
import type { Programs } from "./programs.ts";
import { withTypeReferences } from "./type-references.ts";

/** The options that change what is emitted. */
const EMIT_OPTIONS =
  "module experimentalDecorators emitDecoratorMetadata useDefineForClassFields verbatimModuleSyntax jsx jsxFactory jsxFragmentFactory jsxImportSource".split(
    " ",
  );

/** A source file as JavaScript, or the reason that there is none. */
export type Compiled = Emitted | { error: Diagnostic };

/** Answers questions about the code that examples import, from the memo or else from the compiler. */
export class Library implements Scope {
  readonly #environment: Environment;
  readonly #programs: Programs;
  readonly #memo: Memo;
  readonly #expected = new Set<string>();
  readonly #exportNames = new Map<string, Promise<ReadonlySet<string>>>();
  readonly #options = new Map<Package, JsonObject>();
  readonly #noInterop = new Map<Package, boolean>();

  constructor(environment: Environment, programs: Programs, memo: Memo) {
    [this.#environment, this.#programs, this.#memo] = [environment, programs, memo];
  }

  /** Names files that will be asked about, so that one Program serves them all. */
  expect(files: Iterable<string>): void {
    for (const file of files) this.#expected.add(file);
  }

  /** Has the compiler parse the expected files and the standard libraries, ahead of any question. */
  async warm(): Promise<void> {
    await this.#program(undefined);
  }

  exportNames(file: string): Promise<ReadonlySet<string>> {
    if (!this.#exportNames.has(file)) {
      const names = this.#memo.answer(["exports", file], async () => (await this.#program(file)).exportNames(file));
      this.#exportNames.set(
        file,
        names.then((list) => new Set(list)),
      );
    }
    return this.#exportNames.get(file)!;
  }

  isValueExport(file: string, name: string): Promise<boolean> {
    return this.#memo.answer(["value", file, name], async () => (await this.#program(file)).isValueExport(file, name));
  }

  isGlobal(name: string, meaning: "value" | "type"): Promise<boolean> {
    return this.#memo.answer(["global", name, meaning], async () =>
      (await this.#program(undefined)).isGlobal(name, meaning),
    );
  }

  parseErrors(document: string): Promise<Diagnostic[]> {
    const file = compilerPath(document);
    return this.#memo.answer(["parse", file], async () =>
      this.#parseErrors({ file, program: await this.#program(file) }),
    );
  }

  /** The `types` entries that are not installed. */
  missingTypes(): Promise<string[]> {
    return this.#memo.answer(["types"], async () => {
      const program = await this.#program(undefined);
      const { files } = withTypeReferences(this.#environment.options, this.#environment);
      const errors = [...(await program.setupErrors()), ...(await program.typeErrors(Object.keys(files)))];
      return errors.filter(({ code }) => code === 2688).map(({ message }) => message.split("\n")[0]!);
    });
  }

  /** Compiles a file under the options of its own package, which may not be those of the examples. */
  compile(file: string): Promise<Compiled> {
    return this.#memo.answer(["emit", file], async () => {
      const options = this.#optionsFor(file);
      const siblings = (): string[] =>
        [...this.#programs.graph.files].filter((path) => this.#optionsFor(path) === options);
      const request = { file, program: await this.#programs.covering(file, options, siblings) };
      const [[error], emitted] = await Promise.all([this.#parseErrors(request), this.#emit(request)]);
      return error ? { error } : { ...emitted, code: await this.#asBuilt(emitted.code, file) };
    });
  }

  /** Whether a file was written for Node's own rules for ES modules, rather than for a bundler or CommonJS. */
  isNodeModule(file: string): boolean {
    return this.#optionsFor(file).module !== "preserve";
  }

  async #asBuilt(emitted: string, file: string): Promise<string> {
    const { resolver } = this.#environment;
    const lacksInterop = !this.isNodeModule(file) && this.#hasNoInterop(resolver.ownerOf(file));
    const mayAssign = (specifier: string): boolean => {
      const target = resolver.resolve(specifier, file, "require");
      return typeof target !== "string" || /\b(?:export|module\.exports)\s*=/.test(resolver.disk.read(target) ?? "");
    };
    const code = lacksInterop ? withoutInterop(emitted, mayAssign) : emitted;
    if (!assignsInModule(code)) return code;
    const names = [...(await this.exportNames(file))].filter((name) => name !== "default" && name !== ASSIGNED_EXPORT);
    return exportingAssigned(code, names);
  }

  #hasNoInterop(owner: Package): boolean {
    const { resolver } = this.#environment;
    if (!this.#noInterop.has(owner)) {
      const [major = Infinity] = projectVersion(owner, resolver.workspace) ?? [];
      this.#noInterop.set(owner, hasNoInterop(resolver.configsOf(owner)[0]?.options ?? {}, major));
    }
    return this.#noInterop.get(owner)!;
  }

  #program(file: string | undefined): Promise<Program> {
    return this.#programs.covering(file, this.#environment.options, () => this.#expected);
  }

  #optionsFor(file: string): JsonObject {
    const { resolver, options, pkg } = this.#environment;
    const owner = resolver.ownerOf(file);
    if (!this.#options.has(owner)) {
      const [config] = resolver.configsOf(owner);
      const own = config || owner !== pkg ? optionsOf(owner, config, resolver) : options;
      this.#options.set(
        owner,
        EMIT_OPTIONS.every((name) => (own[name] ?? false) === (options[name] ?? false)) ? options : own,
      );
    }
    return this.#options.get(owner)!;
  }

  readonly #parseErrors = perProgram(async (program, files) => {
    const errors = groupBy(await program.parseErrors(files), ({ file }) => file);
    return (file) => errors.get(file) ?? [];
  });

  readonly #emit = perProgram(async (program, files) => {
    const emitted = await program.emit(files);
    return (file) => emittedFor(file, emitted);
  });
}

/** Asks each Program once for all the files that are wanted of it in one turn. */
function perProgram<R>(
  ask: (program: Program, files: string[]) => Promise<(file: string) => R>,
): (request: { program: Program; file: string }) => Promise<R> {
  return batched(async (requests: { program: Program; file: string }[]) => {
    const groups = [...groupBy(requests, ({ program }) => program)];
    const answers = new Map(
      await Promise.all(
        groups.map(
          async ([program, group]) =>
            [program, await ask(program, [...new Set(group.map(({ file }) => file))])] as const,
        ),
      ),
    );
    return ({ program, file }) => answers.get(program)!(file);
  });
}
