import { basename } from "node:path";
import { readDocument, SOURCE_FILE, specifiersIn, type Resolver } from "@tskeptic/core";

/** A file on disk that examples import, directly or through other files. */
export interface ImportedFile {
  path: string;
  /** As it was when the examples last ran. */
  text: string;
  /** For each specifier in it: the file with the types, and the files that run. */
  targets: ReadonlyMap<string, readonly string[]>;
}

/** Which of the workspace's files import which. Installed packages are left out, since they are not watched. */
export class DependencyGraph {
  readonly #files = new Map<string, ImportedFile>();

  get(path: string): ImportedFile | undefined {
    return this.#files.get(path);
  }

  has(path: string): boolean {
    return this.#files.has(path);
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
  const { text } = readDocument(path);
  const specifiers = new Set(SOURCE_FILE.test(path) ? specifiersIn(text) : []);
  const targets = new Map<string, string[]>();
  for (const specifier of specifiers) targets.set(specifier, targetsOf(specifier, path, resolver));
  return { path, text, targets };
}

function targetsOf(specifier: string, importer: string, resolver: Resolver): string[] {
  const paths = new Set<string>();
  for (const purpose of ["types", "import", "require"] as const) {
    const target = resolver.resolve(specifier, importer, purpose);
    if (typeof target === "string" && !resolver.isInstalled(target)) paths.add(target);
  }
  return [...paths];
}
