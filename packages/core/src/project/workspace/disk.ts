import { realpathSync, type Stats } from "node:fs";
import { listingOf } from "../../base/cache/stamp.ts";
import { getOrCreate } from "../../base/collections.ts";
import { diskPath } from "../../base/files/compiler-path.ts";
import { entriesOf, statOf } from "../../base/files/stat.ts";
import { readDocument, type Document } from "../../model/document.ts";

/** One run's view of the file system. It remembers each path that was asked about, for the cache to watch. */
export class Disk {
  readonly #stats = new Map<string, Stats | undefined>();
  readonly #documents: Map<string, Document>;

  /** `documents` holds the files that have been read already, and unsaved texts. What this view reads is added to it. */
  constructor(documents: Map<string, Document> = new Map()) {
    this.#documents = documents;
  }

  /** A view with its own record of paths, which shares the documents that have been read. */
  fork(): Disk {
    return new Disk(this.#documents);
  }

  /** Each path that was asked about, and what was there. */
  get seen(): ReadonlyMap<string, Stats | undefined> {
    return this.#stats;
  }

  get unsaved(): Document[] {
    return [...this.#documents.values()].filter(({ unsaved }) => unsaved);
  }

  isUnsaved(path: string): boolean {
    return this.#documents.get(path)?.unsaved === true;
  }

  stat(path: string): Stats | undefined {
    return getOrCreate(this.#stats, path, () => {
      const stats = statOf(path);
      if (stats) return stats;
      // The compiler knows `a.TS` as `a.TS.ts`.
      const onDisk = diskPath(path);
      return onDisk === path ? undefined : this.stat(onDisk);
    });
  }

  isFile(path: string): boolean {
    return this.stat(path)?.isFile() ?? this.isUnsaved(path);
  }

  isDirectory(path: string): boolean {
    return this.stat(path)?.isDirectory() ?? false;
  }

  /** The names in a folder, sorted. */
  list(folder: string): string[] {
    if (!this.isDirectory(folder)) return [];
    this.stat(listingOf(folder));
    return entriesOf(folder)
      .map(({ name }) => name)
      .sort();
  }

  /** `path` must exist. */
  realPath(path: string): string {
    return this.isUnsaved(path) ? path : realpathSync.native(path);
  }

  document(path: string): Document | undefined {
    if (!this.isFile(path)) return undefined;
    return getOrCreate(this.#documents, path, () => readDocument(diskPath(path)));
  }

  /** The text of a file, or `undefined` if there is none. */
  read(path: string): string | undefined {
    return this.document(path)?.text;
  }
}
