import type { Edit } from "./edits.ts";
import type { Effects } from "./effects.ts";
import type { Imported, ModuleInterface } from "./interface.ts";

interface Compilation {
  /** As given, less a hashbang. */
  code: string;
  /** A function expression: one line of heading, then `code` with `edits` made. */
  script: string;
  edits: Edit[];
  async: boolean;
  keywords: number[];
  dynamicImports: string[];
}

export interface CompiledCommonJs extends Compilation {
  format: "commonjs";
}

export interface CompiledEsm extends Compilation, Omit<ModuleInterface, "imports" | "renamesDefault"> {
  format: "module";
  /** In the order that the script takes them. `members` is set where nothing else is done with the import. */
  imports: (Imported & { members?: string[] })[];
  /** The exported variables, in the order that the script hands out their getters. */
  variables: string[];
  effects: Effects;
  /** The imports that the script holds as getters. */
  held: string[];
  /** The variables of CommonJS that it uses without declaring them. */
  freeVariables: string[];
}

export type Compiled = CompiledCommonJs | CompiledEsm;
