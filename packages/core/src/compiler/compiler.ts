import type { JsonObject } from "../base/files/json.ts";
import type { Resolution } from "../project/resolve/import-graph.ts";
import type { Diagnostic, Emitted } from "../model/checked.ts";

export interface ProgramSpec {
  /** The tsconfig, which need not exist. Its folder is where `types` are looked up from. */
  config: string;
  /** As a tsconfig has them. */
  options: JsonObject;
  roots: string[];
  /** Laid over the disk. */
  files: Record<string, string>;
  /** These come before the compiler's own resolution. */
  resolutions: Resolution[];
}

/** The compilers' name for the value that a CommonJS module puts in place of its exports. */
export const ASSIGNED_EXPORT = "export=";

/** An in-memory Program. Paths are absolute, in the platform's form. */
export interface Program {
  fileNames(): Promise<string[]>;
  /** Errors that belong to no file, such as a `types` entry that is not installed. */
  setupErrors(): Promise<Pick<Diagnostic, "code" | "message">[]>;
  parseErrors(files: readonly string[]): Promise<Diagnostic[]>;
  typeErrors(files: readonly string[]): Promise<Diagnostic[]>;
  /** A file that the compiler passes over is left out. */
  emit(files: readonly string[]): Promise<Record<string, Emitted>>;
  /** For `export =` and `module.exports =`, they are `ASSIGNED_EXPORT`, `default` and the members of the value. */
  exportNames(file: string): Promise<string[]>;
  isValueExport(file: string, name: string): Promise<boolean>;
  isGlobal(name: string, meaning: "value" | "type"): Promise<boolean>;
  /** The type of the name at an offset, spelled out. */
  typeAt(file: string, offset: number): Promise<string>;
  dispose(): Promise<void>;
}

export interface Compiler {
  /**
   * Rejects with an `OptionsError` if the compiler does not take the options. The disk may be taken to be as `base`
   * saw it, with its files laid over it.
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

export class OptionsError extends Error {
  override readonly name: string = "OptionsError";
}

/** The compiler's process ended or failed. No verdict can be given. */
export class CompilerError extends Error {
  override readonly name: string = "CompilerError";
}

/** Emit needs a place for JavaScript to go that is not its source. Nothing is ever written there. */
export function emitOptions(config: string): JsonObject {
  const root = /^(?:\w:)?[\\/]/.exec(config)?.[0].replace("\\", "/") ?? "/";
  return { rootDir: root, outDir: `${root}.tskeptic-out` };
}

export function emittedFrom(code: string, map: string | undefined): Emitted {
  const mappings = map === undefined ? "" : (JSON.parse(map) as { mappings: string }).mappings;
  return { code: code.replace(/\/\/# sourceMappingURL=.*\s*$/, ""), mappings };
}

/** One file's part of what `Program.emit` gave. With no code to run, an example would pass whatever it said. */
export function emittedFor(file: string, emitted: Record<string, Emitted>): Emitted {
  if (!emitted[file]) throw new Error(`The compiler emitted nothing for ${file}.`);
  return emitted[file];
}

/** A module's symbols under the names that `Program.exportNames` gives. Of two with one name, the later is kept. */
export function exportsByName<S extends { name: string }>(
  symbols: readonly S[],
  assigned: S | undefined,
): Map<string, S> {
  const byName = new Map(symbols.map((symbol) => [symbol.name, symbol]));
  return assigned ? byName.set(ASSIGNED_EXPORT, assigned).set("default", assigned) : byName;
}
