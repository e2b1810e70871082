import type { GivenNames } from "../assemble/given-names.ts";
import { concat, type Excerpt, type SourceRange } from "../base/text/excerpt.ts";
import { wordsOf } from "../base/text/words.ts";
import type { DocsIndex } from "../docs-index/docs-index.ts";
import type { Assumption, Doubt } from "../model/assumption.ts";
import type { Example, Source, SuppliedCode } from "../model/example.ts";
import type { Language } from "../model/language.ts";
import type { FreeName, Outline } from "../model/outline.ts";
import type { Resolver } from "../project/resolve/resolver.ts";
import type { Package } from "../project/workspace/package.ts";
import type { LibraryApi } from "../semantics/library-api.ts";
import type { Announcement } from "../stated/announcement.ts";

/** What is wrong with an example, where the compiler will not be the one to say so. */
export interface Fault extends SourceRange {
  cause: "syntax" | "undefined-name";
  message: string;
  /** The parser's code. */
  code?: number | undefined;
  doubt?: Doubt | undefined;
}

/** A meaning that was chosen for a name, and that could have been another. */
export interface Guess {
  /** As it stands in the completed code. */
  name: string;
  /** Only its `value` may be off, or only the `entry-point` that it is from. */
  about: "name" | "value" | "entry-point";
  /** Says what was guessed, and from where. */
  hint: string;
  /** The calls of an export. If the compiler accepts them all, the guess was right. */
  calls?: Required<SourceRange>[] | undefined;
}

/** A name or a module that is not found, and that is no placeholder. */
export interface Slip {
  name: string;
  hint?: string;
  doubt?: Doubt;
}

/** A top-level statement, with what its values come from. */
export interface Step extends SourceRange {
  names: string[];
  /** An object or an array that it uses has parts left out. */
  lacksData: boolean;
}

/** Code that a comment says fails. */
interface MeantError extends SourceRange, Announcement {
  comment: string;
}

/** An example as a reader would complete it. It is plain data, so the cache can keep it. Ranges are in the document. */
export interface Draft {
  code: Excerpt;
  language: Language;
  /** What goes before the code. */
  supplied: SuppliedCode[];
  assumed: Assumption[];
  /** All that was supplied is real code. */
  runnable: boolean;
  parses: boolean;
  /** It has types or JSX that its label does not allow. */
  isMislabelled: boolean;
  /** It stands in a made-up function, class or the like. */
  isEnclosed: boolean;
  /** A name that the first reading had from the prelude, or as a global, now means something else. */
  rebinds: boolean;
  /** Its pieces are for different readers, so one may `import` and another `require`. */
  mixesModules: boolean;
  /** It has an `await` outside any function. */
  awaits: boolean;
  /** The names that it leaves to the prelude, to the globals or to nobody. */
  free: string[];
  /** The dotted names that begin with one of those, such as `document.body`. */
  paths: string[];
  /** The strings that it passes to functions. */
  strings: string[];
  /** Those that reach the library in its arguments, or stand in a function that does. */
  handedStrings: string[];
  /** It loads a module that is neither the library's nor Node's. */
  loadsOthers: boolean;
  /** The members that its page adds to the types of other modules. */
  augmented: string[];
  faults: Fault[];
  guesses: Guess[];
  slips: Slip[];
  steps: Step[];
  /** Each with the doubt that there would be about a mismatch. */
  signatures: (SourceRange & { doubt?: Doubt | undefined })[];
  /** The keys that a comment offers in place of earlier ones. */
  offeredKeys: SourceRange[];
  meantErrors: MeantError[];
}

export type Written = Pick<Example, "code" | "language">;

/** An example in its project. */
export interface Setting {
  source: Source;
  /** The package that it is tested with. */
  pkg: Package;
  api: LibraryApi;
  resolver: Resolver;
  /** The prelude may import the library's exports for this example. */
  autoImport: boolean;
}

/** What may be consulted while a draft is made. */
export interface Reader extends Setting {
  index: DocsIndex;
  given: GivenNames;
  outline: (code: string, language: Language) => Promise<Outline>;
}

/** Whether the compiler would see anything other than it did in the first reading. */
export function isAmended(draft: Draft, { example }: Source): boolean {
  return draft.supplied.length > 0 || draft.code.text !== example.code.text || draft.language !== example.language;
}

/** The example with its draft in place of its code. */
export function completed(source: Source, { code, language, supplied, mixesModules }: Draft, variant?: string): Source {
  return { ...source, completion: { code, language, supplied, mixesModules, variant } };
}

/** Code that parses, and borrows what some unfinished code would. It has that code's words, which no loan may take. */
export function standInFor({ code, language }: Written, free: readonly FreeName[]): Written {
  const uses = free.map(({ name, asValue, called }) => {
    if (!asValue) return `void (0 as ${name});`;
    return called ? `${name}();` : `void ${name};`;
  });
  return { code: concat([...uses, `void "${[...wordsOf(code.text)].join(" ")}";`].join("\n")), language };
}
