import type { JsonObject } from "../base/files/json.ts";
import type { Range } from "../base/text/lines.ts";
import type { ResolvedImport } from "../project/resolve/import-graph.ts";
import type { Assistant } from "../model/assistance.ts";
import type { Deprecation, Diagnostic, Emitted } from "../model/checked.ts";
import type { Answers } from "./questions.ts";

/** All that a compiler needs to create a Program. */
export interface ProgramSpec {
  /** The tsconfig, which need not exist. Its folder is where `types` are looked up from. */
  config: string;
  /** In the form of a tsconfig's `compilerOptions`. */
  options: JsonObject;
  roots: string[];
  /** Texts by path, which the compiler reads in place of the disk. */
  files: Record<string, string>;
  /** The compiler resolves for itself only the imports that are not listed here. */
  resolutions: ResolvedImport[];
}

/** The compilers' name for the value that a CommonJS module puts in place of its exports. */
export const ASSIGNED_EXPORT = "export=";

/** What a file's text names, that may bring other files into its Program. */
export interface Mentions {
  file: string;
  /** Specifiers, of which some may be no imports. */
  modules: string[];
  /** From `/// <reference types>`. */
  types: string[];
  /** From `/// <reference path>`, made absolute. */
  paths: string[];
}

/** The files that a `/// <reference path>` may mean, since it need have no extension. */
export function referencedFiles(path: string): string[] {
  return ["", ".ts", ".tsx", ".d.ts"].map((extension) => path + extension);
}

/** An in-memory Program. Paths are absolute, in the platform's form. */
export interface Program {
  fileNames(): Promise<string[]>;
  /** Those of `files` whose top-level names are global. */
  scriptsAmong(files: readonly string[]): Promise<string[]>;
  /** For each file, the files that it brings into the Program. */
  resolveMentions(files: readonly Mentions[]): Promise<string[][]>;
  /** Errors that belong to no file, such as a `types` entry that is not installed. */
  setupErrors(): Promise<Pick<Diagnostic, "code" | "message">[]>;
  parseErrors(files: readonly string[]): Promise<Diagnostic[]>;
  typeErrors(files: readonly string[]): Promise<Diagnostic[]>;
  deprecations(files: readonly string[]): Promise<Deprecation[]>;
  /** By source path. A file for which the compiler emits nothing is left out. */
  emit(files: readonly string[]): Promise<Record<string, Emitted>>;
  /** For `export =` and `module.exports =`, they are `ASSIGNED_EXPORT`, `default` and the members of the value. */
  exportNames(file: string): Promise<string[]>;
  isValueExport(file: string, name: string): Promise<boolean>;
  isGlobal(name: string, meaning: "value" | "type"): Promise<boolean>;
  /** The type of the name at an offset, spelled out. */
  typeAt(file: string, offset: number): Promise<string>;
  /** Asks the checker about the node that has just this range. */
  ask<Q extends keyof Answers>(question: Q, file: string, range: Range): Promise<Answers[Q] | undefined>;
  /** @internal Only the native compiler has one. */
  assistant?(): Promise<Assistant>;
  dispose(): Promise<void>;
}

/** TypeScript 7 (native) or TypeScript 5 or 6 (classic), behind one interface. */
export interface Compiler {
  /**
   * Rejects with an `OptionsError` if the compiler does not take the options. The compiler may reuse the files
   * that `base` has read, the in-memory ones among them, without looking at the disk again.
   */
  createProgram(spec: ProgramSpec, base?: Program): Promise<Program>;
  close(): Promise<void>;
}

/** Which compiler to start. */
export interface CompilerChoice {
  name: "native" | "project";
  version: string;
  /** The project's `typescript` package. */
  directory?: string;
}

/** The compiler does not accept a Program's options. */
export class OptionsError extends Error {
  override readonly name: string = "OptionsError";
}

/** The compiler's process ended or failed. No verdict can be given. */
export class CompilerError extends Error {
  override readonly name: string = "CompilerError";
}

/** The compiler refuses to emit a JavaScript file over itself, so it is given an `outDir`. Nothing is written there. */
export function emitOptions(config: string): JsonObject {
  const root = /^(?:\w:)?[\\/]/.exec(config)?.[0].replace("\\", "/") ?? "/";
  return { rootDir: root, outDir: `${root}.tskeptic-out` };
}

export function emittedFrom(code: string, map: string | undefined): Emitted {
  const mappings = map === undefined ? "" : (JSON.parse(map) as { mappings: string }).mappings;
  return { code: code.replace(/\/\/# sourceMappingURL=.*\s*$/, ""), mappings };
}

/** One file's part of what `Program.emit` gave. It throws if there is none, since an example with no code would pass. */
export function emittedFor(file: string, emitted: Record<string, Emitted>): Emitted {
  const output = emitted[file];
  if (!output) throw new Error(`The compiler emitted nothing for ${file}.`);
  return output;
}

/** A module's symbols under the names that `Program.exportNames` gives. Of two with one name, the later is kept. */
export function exportsByName<S extends { name: string }>(
  symbols: readonly S[],
  assigned: S | undefined,
): Map<string, S> {
  const byName = new Map(symbols.map((symbol) => [symbol.name, symbol]));
  if (assigned) {
    byName.set(ASSIGNED_EXPORT, assigned);
    byName.set("default", assigned);
  }
  return byName;
}
