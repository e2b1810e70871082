import { getOrCreate, isDocumentPath, withoutExamples, type Document } from "@tskeptic/core";
import type { ImportFinder, Targets } from "./import-finder.ts";

/** A file that examples import, directly or through other files. */
export interface ImportedFile extends Document {
  targets: Targets;
}

/** Which of the workspace's files import which. Installed packages are left out, since a change to one affects all. */
export class DependencyGraph {
  readonly #read: (path: string) => Document;
  readonly #files = new Map<string, ImportedFile>();
  readonly #finders = new Map<string, ImportFinder>();
  /** By path, the files that import it or once did. */
  readonly #importers = new Map<string, Set<string>>();

  constructor(read: (path: string) => Document) {
    this.#read = read;
  }

  get(path: string): ImportedFile | undefined {
    return this.#files.get(path);
  }

  has(path: string): boolean {
    return this.#files.has(path);
  }

  files(): ImportedFile[] {
    return [...this.#files.values()];
  }

  importersOf(path: string): ImportedFile[] {
    const files = [...(this.#importers.get(path) ?? [])].flatMap((importer) => this.get(importer) ?? []);
    return files.filter((file) => importedBy(file).includes(path));
  }

  /** These files, and all that they import, directly or not. */
  reachedFrom(paths: Iterable<string>): ImportedFile[] {
    const reached = new Set(paths);
    const files: ImportedFile[] = [];
    for (const path of reached) {
      const file = this.get(path);
      if (!file) continue;
      files.push(file);
      for (const target of importedBy(file)) reached.add(target);
    }
    return files;
  }

  /** Reads and adds the files that are not in the graph yet, with all that they import. */
  add(paths: Iterable<string>, finder: ImportFinder): void {
    const queue = [...paths];
    for (const path of queue) {
      if (this.has(path)) continue;
      const { text } = this.#read(path);
      const targets = finder.targetsIn(path, isDocumentPath(path) ? withoutExamples(path, text) : "");
      const file = { path, text, targets };
      this.#files.set(path, file);
      this.#finders.set(path, finder);
      for (const target of importedBy(file)) {
        getOrCreate(this.#importers, target, () => new Set()).add(path);
        queue.push(target);
      }
    }
  }

  /** Reads a file again after an edit, if it is in the graph. */
  update(path: string): void {
    const finder = this.#finders.get(path);
    this.#files.delete(path);
    if (finder) this.add([path], finder);
  }
}

export function importedBy({ targets }: { targets: Targets }): string[] {
  return [...targets.values()].flat();
}
