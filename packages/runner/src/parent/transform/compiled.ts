import type { Edit } from "@tskeptic/code";
import type { ImportedName, ModuleInterface } from "./interface.ts";

/**
 * What evaluating a module can do. `none`: nothing, not even throw. `declarations`: it runs code, but only to
 * initialise its own variables and fill in their values. `statements`: anything.
 */
export type Effects = "none" | "declarations" | "statements";

interface CompiledScript {
  /** The code as given, with a byte order mark and a hashbang neutralised. */
  code: string;
  /** A function expression: one line of header, then `code` with `edits` applied. */
  script: string;
  edits: Edit[];
  /** It has a top-level `await`. */
  async: boolean;
  /** The offset of each `import` that begins `import()` or `import.meta`. */
  keywords: number[];
  /** The specifiers that `import()` is given as literals. */
  dynamicImports: string[];
}

export interface CompiledCommonJs extends CompiledScript {
  format: "commonjs";
}

export interface CompiledEsm extends CompiledScript, Omit<ModuleInterface, "imports" | "renamesDefault"> {
  format: "module";
  /** In the order that the script takes them. `members` is set if the code only reads those members of the import. */
  imports: (ImportedName & { members?: string[] })[];
  /** The exported variables, by the index that the script reads each at. */
  variables: string[];
  effects: Effects;
  /** The imports that the script holds as getters, and calls at each use. */
  held: string[];
  /** The variables of CommonJS that it uses without declaring them. */
  freeVariables: string[];
}

export type CompiledModule = CompiledCommonJs | CompiledEsm;

/** Every name that an ES module takes from another: its imports, and then its re-exports. */
export function importedNames(source: CompiledEsm): ImportedName[] {
  return [...source.imports, ...source.exports.values()].filter((each) => typeof each !== "string");
}
