import { readdirSync, realpathSync, statSync, type Dirent, type Stats } from "node:fs";
import { readDocument } from "../discover/document.ts";

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A link that loops, or a file where a folder should be.
    return undefined;
  }
}

export function entriesOf(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** One run's view of the file system. It remembers each path that was asked about, for the cache to watch. */
export class Disk {
  readonly #stats = new Map<string, Stats | undefined>();

  get seen(): ReadonlyMap<string, Stats | undefined> {
    return this.#stats;
  }

  stat(path: string): Stats | undefined {
    if (!this.#stats.has(path)) this.#stats.set(path, statOf(path));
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

  /** The text of a file, or `undefined` if there is none. */
  read(path: string): string | undefined {
    return this.isFile(path) ? readDocument(path).text : undefined;
  }
}
