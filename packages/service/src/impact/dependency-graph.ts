import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { mentionsIn, SOURCE_FILE, specifiersIn, splitQuery, TYPESCRIPT_FILE, type Resolver } from "@tskeptic/core";

const DOC_COMMENT = /^[ \t]*\/\*\*[^]*?\*\//gm;

export const PURPOSES = ["types", "import", "require"] as const;

/** A file on disk that examples import, directly or through other files. */
export interface ImportedFile {
  path: string;
  /** As it was when the examples last ran. */
  text: string;
  /** For each specifier in it: the file with the types, and the files that run. */
  targets: ReadonlyMap<string, readonly string[]>;
}

/** Which of the workspace's files import which. Installed packages are left out, since a change to one reruns everything. */
export class DependencyGraph {
  readonly #files = new Map<string, ImportedFile>();

  get(path: string): ImportedFile | undefined {
    return this.#files.get(path);
  }

  has(path: string): boolean {
    return this.#files.has(path);
  }

  files(): ImportedFile[] {
    return [...this.#files.values()];
  }

  /** These paths, and all that their files import, directly or not. */
  reachedFrom(paths: Iterable<string>): Set<string> {
    const reached = new Set(paths);
    for (const path of reached) {
      for (const target of [...(this.get(path)?.targets.values() ?? [])].flat()) reached.add(target);
    }
    return reached;
  }

  /** Reads and adds the files that are not in the graph yet, with all that they import. */
  add(paths: readonly string[], resolver: Resolver): void {
    const queue = [...paths];
    for (const path of queue) {
      if (this.#files.has(path)) continue;
      const file = readImportedFile(path, resolver);
      this.#files.set(path, file);
      for (const targets of file.targets.values()) queue.push(...targets);
    }
  }

  /** Adds the files that a specifier resolves to, and returns their paths. */
  addImport(specifier: string, importer: string, resolver: Resolver): string[] {
    const paths = targetsOf(specifier, importer, resolver);
    this.add(paths, resolver);
    return paths;
  }

  /** Drops a file, so that `add` reads it again. Its importers still point to it. */
  delete(path: string): void {
    this.#files.delete(path);
  }

  /** Adds the files that a text has a `/// <reference path>` to, and returns their paths. */
  addReferences(path: string, text: string, resolver: Resolver): string[] {
    const paths = referencesIn(path, text, resolver);
    this.add(paths, resolver);
    return paths;
  }

  /** The paths of the files that both graphs have, and whose imports lead to different files. */
  resolvedOtherwiseThan(other: DependencyGraph): string[] {
    const differs = ({ path, targets }: ImportedFile): boolean =>
      other.has(path) && !isDeepStrictEqual(targets, other.get(path)?.targets);
    return [...this.#files.values()].filter(differs).map(({ path }) => path);
  }

  importersOf(path: string): ImportedFile[] {
    const importsIt = ({ targets }: ImportedFile): boolean => [...targets.values()].some((to) => to.includes(path));
    return [...this.#files.values()].filter(importsIt);
  }

  /** The paths of the files that may read one of `dataFiles`. */
  readersOf(dataFiles: readonly string[]): string[] {
    return [...this.#files.values()].filter(({ text }) => mayRead(text, dataFiles)).map(({ path }) => path);
  }
}

/** Reads are not traced, so code is taken to read a file if it mentions the file's name. */
export function mayRead(code: string, dataFiles: readonly string[]): boolean {
  return dataFiles.some((path) => code.includes(basename(path)));
}

function readImportedFile(path: string, resolver: Resolver): ImportedFile {
  // The run has read most of them. The disk may have a later text by now, which no example has been tested with.
  const text = resolver.disk.read(path) ?? "";
  // In JavaScript, a doc comment may import types. In TypeScript, only its examples import, and they are traced apart.
  const code = TYPESCRIPT_FILE.test(path) ? text.replace(DOC_COMMENT, "") : text;
  const specifiers = new Set(SOURCE_FILE.test(path) ? specifiersIn(code) : []);
  const targets = new Map<string, string[]>();
  for (const specifier of specifiers) targets.set(specifier, targetsOf(specifier, path, resolver));
  for (const file of referencesIn(path, text, resolver)) targets.set(file, [file]);
  return { path, text, targets };
}

function referencesIn(path: string, text: string, resolver: Resolver): string[] {
  if (!text.includes("<reference")) return [];
  return mentionsIn(path, text).paths.filter((file) => resolver.disk.isFile(file) && !resolver.isInstalled(file));
}

function targetsOf(specifier: string, importer: string, resolver: Resolver): string[] {
  const paths = new Set<string>();
  for (const purpose of PURPOSES) {
    const target = resolver.resolve(splitQuery(specifier).path, importer, purpose);
    if (typeof target === "string" && !resolver.isInstalled(target)) paths.add(target);
  }
  return [...paths];
}
