import { realpathSync, type Stats } from "node:fs";
import { readDocument, type Document } from "../../model/document.ts";
import { diskPath } from "../../base/files/compiler-path.ts";
import { statOf } from "../../base/files/stat.ts";

/** One run's view of the file system. It remembers each path that was asked about, for the cache to watch. */
export class Disk {
  readonly #stats = new Map<string, Stats | undefined>();
  readonly #documents: Map<string, Document>;

  /** `documents` are those that the run has read already, and is where more are put. */
  constructor(documents: Map<string, Document> = new Map()) {
    this.#documents = documents;
  }

  /** A view that remembers its own questions, and reads no file again. */
  fork(): Disk {
    return new Disk(this.#documents);
  }

  get seen(): ReadonlyMap<string, Stats | undefined> {
    return this.#stats;
  }

  stat(path: string): Stats | undefined {
    if (!this.#stats.has(path))
      this.#stats.set(path, statOf(path) ?? (diskPath(path) === path ? undefined : this.stat(diskPath(path))));
    return this.#stats.get(path);
  }

  isFile(path: string): boolean {
    return this.stat(path)?.isFile() ?? false;
  }

  isDirectory(path: string): boolean {
    return this.stat(path)?.isDirectory() ?? false;
  }

  /** `path` must exist. */
  realPath(path: string): string {
    return realpathSync.native(path);
  }

  document(path: string): Document | undefined {
    if (!this.isFile(path)) return undefined;
    if (!this.#documents.has(path)) this.#documents.set(path, readDocument(diskPath(path)));
    return this.#documents.get(path);
  }

  /** The text of a file, or `undefined` if there is none. */
  read(path: string): string | undefined {
    return this.document(path)?.text;
  }
}
