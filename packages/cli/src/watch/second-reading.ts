// A second reading draws on other examples, and on the names in the library's source, without importing either.
import { SOURCE_FILE, wordsOf, type Source } from "@tskeptic/core";
import type { DependencyGraph, Project, Verdict } from "@tskeptic/service";

const NAMED_IMPORTS = /(?<=\bimport\s[^{}\n]{0,80}\{)[^{}]*/g;

/** What an example's diagnosis depends on, besides its imports. */
export interface ReadingInputs {
  /** Any document may come to declare one of these. */
  assumedNames: string[];
  /** The library's source may cease to declare one of these. */
  libraryNames: string[];
  /** Any document may cease to follow the convention. */
  usesConvention: boolean;
  /** The example's document. */
  path: string;
  /** The words of an example that failed. Its own document may come to import one from another entry point. */
  failedWords: ReadonlySet<string>;
}

export interface DocumentEdit {
  path: string;
  words: ReadonlySet<string>;
  /** The words in its lists of named imports. */
  importedWords: ReadonlySet<string>;
  /** For a source file, the words that it had: all, if its old text is not known. */
  oldWords: ReadonlySet<string> | "all" | undefined;
}

export function secondReadingOf({ path, example }: Source, { triage, watched = [] }: Verdict): ReadingInputs {
  const assumed = triage?.assumed ?? [];
  const signatures = assumed.filter(({ kind }) => kind === "signature");
  return {
    assumedNames: assumed.flatMap(({ kind, name }) => (kind === "alternatives" ? [] : (name ?? []))),
    libraryNames: [...signatures.flatMap(({ name }) => name ?? []), ...watched.flatMap((symbol) => symbol.split("."))],
    usesConvention: assumed.some(({ kind }) => kind === "convention"),
    path,
    failedWords: wordsOf(triage ? example.code.text : ""),
  };
}

export function editOf(path: string, graph: DependencyGraph, project: Project): DocumentEdit {
  const oldText = graph.get(path)?.text;
  const oldWords = oldText === undefined ? "all" : wordsOf(oldText);
  const { text } = project.documents.get(path);
  return {
    path,
    words: wordsOf(text),
    importedWords: wordsOf(text.match(NAMED_IMPORTS)?.join() ?? ""),
    oldWords: SOURCE_FILE.test(path) ? oldWords : undefined,
  };
}

export function affectsReading(inputs: ReadingInputs, { path, words, importedWords, oldWords }: DocumentEdit): boolean {
  if (path === inputs.path && [...inputs.failedWords].some((word) => importedWords.has(word))) return true;
  if (inputs.usesConvention || inputs.assumedNames.some((name) => words.has(name))) return true;
  if (!oldWords) return false;
  return inputs.libraryNames.some((name) => oldWords === "all" || oldWords.has(name) || words.has(name));
}
