import type { Excerpt, SourceRange } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import { isIgnored, type Attributes } from "./attributes.ts";
import type { Include } from "./include.ts";
import type { Language } from "./language.ts";
import type { Region } from "./region.ts";

/** A message about a range of a document. */
export interface Note extends Range {
  message: string;
}

export interface Lint extends Note {
  rule: "invalid-attribute" | "empty-block" | "skipped-block";
  /** For a misspelt word: what should stand in its place. */
  meant?: string;
  /** It is often harmless, so it is only advice unless the settings give its rule a level. */
  isAdvice?: boolean;
}

/** The declaration that a doc comment documents. */
export interface DocumentedSymbol {
  /** The names from the top level down: `["Stack", "push"]`. */
  path: string[];
  /** The name that the file exports `path[0]` under. */
  exportedAs?: string;
  /** The file is a module that declares `path[0]`, and does not export it. */
  unexported?: boolean;
  /** With `unexported`: the module is CommonJS. */
  commonjs?: boolean;
  /** The symbol is an exported member of a namespace, so it can be given a name of its own. */
  inNamespace?: boolean;
}

/** A fence marked `output`. */
export interface StatedOutput {
  text: string;
  /** The offsets of the opening and the closing marker. */
  open: number;
  close?: number;
}

/** What an example says in twoslash's comments. */
export interface Twoslash {
  /** `@errors`, whose codes are in the attributes. No error that it leaves out is expected. */
  listsErrors?: boolean;
  /** `@noErrors` and `@noErrorValidation`: the codes to pass over; all, if none is listed. */
  suppressed?: string[];
  /** Under `@noErrorsCutted`: the code that is not shown, whose errors are passed over. */
  cut?: Excerpt;
  compilerOptions?: Record<string, unknown>;
  /** The parts before the last `@filename`. */
  files?: { name: string; code: Excerpt }[];
}

/** Whether an example passes over every error with a code such as `TS2304`. */
export function suppresses(twoslash: Twoslash | undefined, code: string): boolean {
  const suppressed = twoslash?.suppressed;
  return suppressed !== undefined && (suppressed.length === 0 || suppressed.includes(code));
}

/** One testable block. Offsets are into its document. */
export interface Example {
  /** The headings above it, or the documented symbol. */
  title: string;
  /** The opening fence, or else the `@example` tag. */
  offset: number;
  line: number;
  lastLine: number;
  language: Language;
  /** With hidden lines revealed. */
  code: Excerpt;
  /** The block before a docs site removed lines from it or included any, or before its prompts were taken out. */
  asWritten?: { language: Language; code: string };
  attributes: Attributes;
  /** The file that its title names, as in `title="a.ts"`. The page's other blocks can import it by that. */
  fileName?: string;
  symbol?: DocumentedSymbol;
  output?: StatedOutput;
  twoslash?: Twoslash;
  /** Why this cannot be tested. A document that cannot be read or parsed yields one such example. */
  invalid?: Note & { isFault?: boolean };
  /** The directives in `code` whose files are yet to be read. `extract` leaves none. */
  includes?: Include[];
  /** The file that all its code was included from. Its imports start there. */
  includedFrom?: string;
  /** The statements in `code` that an included region needs from its file, and that the page does not show. */
  supporting?: SourceRange[];
  /** @internal How an included region is run. */
  region?: Region;
}

/** Whether later examples may build on this one: it is tested, and is meant to compile and to run to its end. */
export function canBeContinued({ attributes, invalid, twoslash }: Example): boolean {
  const isMeantToFail = attributes.compileFail ?? attributes.shouldThrow ?? twoslash?.suppressed ?? twoslash?.cut;
  return !invalid && !isMeantToFail && !isIgnored(attributes);
}

/** Code that examples build on, and that is no example itself. */
export interface Support {
  offset: number;
  code: Excerpt;
}

/** All that one document holds. */
export interface Extraction {
  examples: Example[];
  /** The blocks marked `skeptic-template`. */
  templates: Support[];
  setups: Support[];
  /** JSON blocks marked `file=`, and those that only their titles name. */
  data: (Support & { name: string; isTitled?: boolean })[];
  lints: Lint[];
  /** The includes that are no examples, and whose files are yet to be looked for. `extract` leaves none. */
  references?: Include[];
  /** Each path at which an included file was looked for. */
  includedFiles?: string[];
  /** The includes of pages that hold examples. Those are tested where they stand. */
  includedPages?: (Range & { path: string })[];
}

export function emptyExtraction(): Extraction {
  return { examples: [], templates: [], setups: [], data: [], lints: [] };
}

/** An example, and the document that it is from. */
export interface Source {
  path: string;
  extraction: Extraction;
  example: Example;
  /** Given only for the second reading of an example that failed. */
  completion?: Completion;
}

/** Code that an example leaves to its reader, taken from other examples or made up. */
export interface SuppliedCode {
  file: string;
  code: Excerpt;
  language: Language;
}

/** An example's code as a reader would complete it. */
interface Completion {
  code: Excerpt;
  language: Language;
  /** What goes before the code. */
  supplied: SuppliedCode[];
  /** Its pieces are for different readers, so one may `import` and another `require`. */
  mixesModules: boolean;
  /** Tells apart the completions of one example that may share a Program. It becomes part of a file's name. */
  variant?: string | undefined;
}
