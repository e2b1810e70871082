import type { Stated } from "./stated.ts";
import type { Range } from "../base/text/lines.ts";

/** A name that some code uses and does not declare. */
export interface FreeName {
  name: string;
  asValue: boolean;
  asType: boolean;
  /** It is called or constructed, so a namespace will not do. */
  called: boolean;
  /** @internal Only a stated result uses it. */
  inComment?: boolean;
}

export interface Import extends Range {
  specifier: string;
  /** `imported` is `default` or `*` for those forms. A range includes any comma after it. */
  bindings: (Range & { local: string; imported: string })[];
}

/** What assembly needs to know of a piece of code. Offsets are into that code. It is cached, so it is plain JSON. */
export interface Outline {
  /** The end of the shebang and pragmas, which must stay first. */
  head: number;
  free: FreeName[];
  /** At the top level. */
  declared: string[];
  imports: Import[];
  /** Every string that names a module, with its quotes. */
  specifiers: (Range & { value: string })[];
  /** `declare global` and `declare module "name"`. */
  augmentations: Range[];
  /** `/// <reference>` lines, which affect a whole Program. */
  references: string[];
  /** It has a `declare`d value other than a brand, or uses a brand as a value, so it cannot run. */
  declaresValue: boolean;
  /** The symbols that it `declare`s, which serve to brand types. */
  brands: string[];
  /** It has syntax that JavaScript lacks. */
  typed: boolean;
  /** In JavaScript, the first syntax that only an ES module may have. Any other is preferred to top-level `await`. */
  moduleSyntax?: { start: number; keyword: "import" | "export" | "import.meta" | "await" } | undefined;
  /** In JavaScript, where the first `return` outside any function begins. */
  topLevelReturn?: number | undefined;
  /** At the top level. */
  statements: Range[];
  stated: Stated[];
  /** @internal It has a syntax error, so the rest may lack some of its names. */
  isPartial?: true | undefined;
}

export const EMPTY_OUTLINE: Outline = {
  head: 0,
  free: [],
  declared: [],
  imports: [],
  specifiers: [],
  augmentations: [],
  references: [],
  declaresValue: false,
  brands: [],
  typed: false,
  statements: [],
  stated: [],
};

/** Matches the text of a module that has a `declare global`. */
export const DECLARES_GLOBALS: RegExp = /^declare\s+global\b/m;
