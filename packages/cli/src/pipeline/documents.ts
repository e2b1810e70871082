import { LineIndex, readDocument, relativePath, type Document, type Location } from "tskeptic/core";
import type { Place } from "../report/report.ts";

/** The files that one run has read, and the places in them as a report gives them. */
export class Documents {
  readonly #cwd: string;
  readonly #read = new Map<string, Document>();
  readonly #lines = new Map<string, LineIndex>();

  constructor(cwd: string) {
    this.#cwd = cwd;
  }

  get(path: string): Document {
    if (!this.#read.has(path)) this.#read.set(path, readDocument(path));
    return this.#read.get(path)!;
  }

  linesOf(path: string): LineIndex {
    if (!this.#lines.has(path)) this.#lines.set(path, new LineIndex(this.get(path).text));
    return this.#lines.get(path)!;
  }

  nameOf(path: string): string {
    return relativePath(this.#cwd, path);
  }

  placeOf({ file, start, end }: Location): Place {
    const lines = this.linesOf(file);
    const last = end > start ? lines.positionAt(end) : undefined;
    return {
      file: this.nameOf(file),
      ...lines.positionAt(start),
      ...(last && { endLine: last.line, endColumn: last.column }),
    };
  }
}
