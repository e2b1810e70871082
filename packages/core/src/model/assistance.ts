// What the compiler tells an editor about a place in some code.
import type { Range } from "../base/text/lines.ts";
import type { Location } from "./unit.ts";

export interface Spot {
  file: string;
  offset: number;
}

/** The range is that of the name that is described. */
export interface Hover extends Range {
  /** A declaration, such as `const total: number`. */
  code: string;
  /** Markdown. */
  docs: string;
}

export interface Completion {
  name: string;
  /** A `CompletionItemKind` of the Language Server Protocol, which the compiler uses too. */
  kind?: number | undefined;
  sortText?: string | undefined;
  insertText?: string | undefined;
  filterText?: string | undefined;
  /** Where it comes from, if the example neither declares nor imports it. */
  origin?: string;
}

export interface Completions {
  entries: Completion[];
  /** Any name may stand here. It is not so after a dot, or in a string. */
  takesAnyName: boolean;
  /** What a string has before the cursor, if one is being completed. An entry takes the place of all that. */
  inString?: string | undefined;
  isModuleName: boolean;
}

export interface SignatureHelp {
  /** A parameter's range is within its signature's label. */
  signatures: { label: string; docs: string; parameters: (Range & { docs: string })[] }[];
  activeSignature: number;
  activeParameter: number;
}

/** A place where a symbol is named. */
export interface Reference extends Location {
  isMember: boolean;
  /** In `{ name }`, the name is both a key and a variable. This tells which of the two is the symbol. */
  shorthand?: "key" | "variable";
}

/** Answers an editor's questions about one Program. Offsets are into its files. */
export interface Assistant {
  hover(file: string, offset: number): Promise<Hover | undefined>;
  completions(file: string, offset: number): Promise<Completions | undefined>;
  exportsOf(file: string): Promise<Completion[]>;
  signatureHelp(file: string, offset: number): Promise<SignatureHelp | undefined>;
  /** The names in the declarations of a symbol. An import is followed to its end. */
  definitions(file: string, offset: number): Promise<Location[]>;
  /** The same, but an import or an export that gives the symbol another name counts as its declaration. */
  origins(file: string, offset: number): Promise<Location[]>;
  /** Where the symbols that some `origins` declare go by the same name. `files` are those that have the name. */
  references(origins: readonly Spot[], files: readonly string[]): Promise<Reference[]>;
}
