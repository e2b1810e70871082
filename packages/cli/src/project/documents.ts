import { LineIndex, readDocument, relativePath, type Document, type Location, type Workspace } from "@tskeptic/core";
import type { Place } from "../model/report.ts";

/** The files that one run has read, and the places in them as a report gives them. */
export class Documents {
  readonly #cwd: string;
  readonly #disk: Workspace["disk"];
  readonly #lines = new Map<string, LineIndex>();

  constructor(cwd: string, { disk }: Workspace) {
    [this.#cwd, this.#disk] = [cwd, disk.fork()];
  }

  get(path: string): Document {
    return this.#disk.document(path) ?? readDocument(path);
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
