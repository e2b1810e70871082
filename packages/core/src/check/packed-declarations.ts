// Examples are checked under `skipLibCheck`. There, a declaration file that imports one which the tarball lacks draws
// no error, and all that it imports is `any`.
import { getOrCreate } from "../base/collections.ts";
import { TYPESCRIPT_FILE } from "../base/files/probe-file.ts";
import type { Program } from "../compiler/compiler.ts";
import type { Diagnostic } from "../model/checked.ts";
import type { UnitFile } from "../model/unit.ts";
import { whyTypesAreMissing } from "../project/pack/missing-types.ts";
import type { Tarball } from "../project/pack/tarball.ts";
import type { Environment } from "./environment.ts";
import { audiencesOf } from "./global-scopes.ts";
import { mentionsIn } from "./mentions.ts";
import type { Programs } from "./programs.ts";

/** Under these, the compiler reports each import for which it finds no declarations. */
const AUDIT_OPTIONS = { skipLibCheck: false, noImplicitAny: true, noUncheckedSideEffectImports: true };

const UNRESOLVED_IMPORT = new Set([2307, 2688, 2834, 2835, 2882, 7016]);
/** For `/// <reference path>`, with an extension and without. */
const UNRESOLVED_PATH = new Set([6053, 6231]);

/** An error in one of a tarball's files, and its cure. */
type Gap = Diagnostic & { note: string };

/** Finds where the tarballs' declarations refer to files of their own that they lack. */
export class PackedDeclarations {
  readonly #environment: Environment;
  readonly #programs: Programs;
  /** By installed file: the errors in it, and in the files that were checked with it. */
  readonly #errors = new Map<string, Promise<Diagnostic[]>>();

  constructor(environment: Environment, programs: Programs) {
    this.#environment = environment;
    this.#programs = programs;
  }

  /** `examples` are files of `program`. The function gives the gaps in all that some of them import, at any depth. */
  async within(program: Program, examples: readonly UnitFile[]): Promise<(files: readonly UnitFile[]) => Gap[]> {
    const { tarballs, options } = this.#environment;
    if (tarballs.size === 0) return () => [];
    const library = (await program.fileNames()).filter((path) => this.#programs.isLibraryFile(path));
    const found = await Promise.all([...tarballs.values()].map((tarball) => this.#gapsIn(tarball, library)));
    const gaps = found.flat();
    if (gaps.length === 0) return () => [];

    const files = [...examples, ...library.map((path) => ({ path, text: this.#textOf(path) }))];
    const targets = await program.resolveMentions(files.map(({ path, text }) => mentionsIn(path, text, options)));
    const imports = new Map(files.map(({ path }, index) => [path, targets[index] ?? []]));
    const audiences = audiencesOf(
      gaps.map(({ file }) => file),
      imports,
    );
    return (roots) => gaps.filter((_, index) => roots.some(({ path }) => audiences[index]?.has(path)));
  }

  async #gapsIn(tarball: Tarball, library: readonly string[]): Promise<Gap[]> {
    const files = library.filter((path) => TYPESCRIPT_FILE.test(path) && tarball.owns(path));
    const errors = await this.#errorsIn(files);
    return errors.flatMap((error) => {
      const isPath = UNRESOLVED_PATH.has(error.code);
      if (!isPath && !UNRESOLVED_IMPORT.has(error.code)) return [];
      const named = this.#textOf(error.file)
        .slice(error.start, error.end)
        .replace(/^["']|["']$/g, "");
      const note = whyTypesAreMissing(tarball, error.file, isPath ? `./${named}` : named);
      return note === undefined ? [] : { ...error, note };
    });
  }

  /** Each file is checked once, whichever Programs have it. */
  async #errorsIn(files: readonly string[]): Promise<Diagnostic[]> {
    const unchecked = files.filter((file) => !this.#errors.has(file));
    const checking = unchecked.length > 0 ? this.#check(unchecked) : Promise.resolve([]);
    const checks = new Set(files.map((file) => getOrCreate(this.#errors, file, () => checking)));
    const wanted = new Set(files);
    return (await Promise.all(checks)).flat().filter(({ file }) => wanted.has(file));
  }

  async #check(files: readonly string[]): Promise<Diagnostic[]> {
    const { program } = await this.#programs.forExamples([], { options: AUDIT_OPTIONS }, files);
    const errors = await program.typeErrors(files);
    await this.#programs.release(program);
    return errors;
  }

  #textOf(path: string): string {
    return this.#environment.resolver.disk.read(path) ?? "";
  }
}
