import {
  getOrCreate,
  LineIndex,
  readDocument,
  relativePath,
  type Disk,
  type Document,
  type Location,
} from "@tskeptic/core";
import type { Place } from "../model/report.ts";

/** The files that one run has read, and the places in them as a report gives them. */
export class Documents {
  readonly #cwd: string;
  readonly #disk: Disk;
  readonly #lines = new Map<string, LineIndex>();

  constructor(cwd: string, disk: Disk) {
    this.#cwd = cwd;
    this.#disk = disk;
  }

  /** A file that cannot be read gives a Document with no text, and the reason. */
  get(path: string): Document {
    return this.#disk.document(path) ?? readDocument(path);
  }

  linesOf(path: string): LineIndex {
    return getOrCreate(this.#lines, path, () => new LineIndex(this.get(path).text));
  }

  /** The path as a report gives it. */
  nameOf(path: string): string {
    return relativePath(this.#cwd, path);
  }

  placeOf({ file, start, end }: Location): Place {
    const lines = this.linesOf(file);
    const place = { file: this.nameOf(file), ...lines.positionAt(start) };
    if (end <= start) return place;
    const { line: endLine, column: endColumn } = lines.positionAt(end);
    return { ...place, endLine, endColumn };
  }
}
