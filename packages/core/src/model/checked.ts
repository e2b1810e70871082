import type { Range } from "../base/text/lines.ts";
import type { Facts } from "./facts.ts";

/** An error, as plain data. Offsets are into the file that the compiler read. */
export interface Diagnostic extends Range {
  file: string;
  code: number;
  message: string;
  /** It comes from the parser. */
  syntactic: boolean;
  /** The codes of the further lines of its message, which say why. */
  reasons?: number[];
  /** For a type error in an example: what the checker knows of the code at fault. */
  facts?: Facts;
}

/** A use of something that is deprecated. Offsets are into the file that the compiler read. */
export interface Deprecation extends Range {
  file: string;
  declaredIn: string;
  /** The `@deprecated` tag with its text, as it stands in its comment. */
  tag: string;
}

/** One file's JavaScript. */
export interface Emitted {
  code: string;
  /** The `mappings` of a source map to the one source. */
  mappings: string;
}

/** How an actual type stands to a stated one that is not the same. */
export type TypeRelation =
  /** It is `any` or `unknown`. */
  | "unknown"
  /** It is assignable to the stated one, and not merely because one of them is `never`, `any` or `unknown`. */
  | "within"
  /** It is a union, of which some member is assignable to the stated one. */
  | "overlaps"
  /** The stated one is assignable to it. */
  | "wider"
  /** It may be a string. */
  | "text"
  /** It may be a function, or an object with methods that is no array. */
  | "tool"
  /** The two are the same once their intersections are merged. */
  | "flattens";

/** Whether a stated type is the actual one. `id` is an index into `Unit.stated`. */
export type TypeVerdict = { id: number } & (
  | { verdict: "same" }
  | { verdict: "differs"; actual: string; relations?: TypeRelation[] }
  | { verdict: "unreadable"; reason: string }
);

/** The name of a member that an example's module calls on a value of no known type. */
export interface UncheckedCall extends Range {
  /** The specifiers of the modules that the value comes from. */
  modules: string[];
}

/** What checking found of one Unit. */
export interface Checked {
  /** `note` is what our own resolution knows of a module that was not found. */
  diagnostics: (Diagnostic & { note?: string })[];
  types: TypeVerdict[];
  /** If asked for, in a Unit with errors. */
  uncheckedCalls?: UncheckedCall[];
  /** Under `--packed`: where the declarations that it reaches refer to a file that their tarball lacks, and the cure. */
  missingDeclarations?: (Diagnostic & { note: string })[];
  /** Its uses of what the library has deprecated, if it has any. */
  deprecations?: Deprecation[];
  /** By path; present if the Unit compiles and is to run. */
  emitted?: Record<string, Emitted>;
}
