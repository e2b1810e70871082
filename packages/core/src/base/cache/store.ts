import crypto from "node:crypto";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { hasCode, isSystemError } from "../errors.ts";
import { entriesOf, statOf } from "../files/stat.ts";
import { writeAtomically } from "../files/write-atomically.ts";

const MAX_BYTES = 256 * 2 ** 20;
const CHECKSUM_BYTES = 64;

/**
 * A folder of JSON files, each behind a checksum. A file is replaced whole, so runs may share the folder. A damaged
 * file reads as absent, and a write that the disk refuses is dropped: either costs only time.
 */
export class Store<T> {
  readonly #directory: string;

  constructor(directory: string) {
    this.#directory = directory;
  }

  read(name: string): T | undefined {
    let bytes: Buffer;
    try {
      bytes = readFileSync(join(this.#directory, name));
    } catch (error) {
      if (isSystemError(error) || hasCode(error, "ERR_FS_FILE_TOO_LARGE")) return undefined;
      throw error;
    }
    const body = bytes.subarray(CHECKSUM_BYTES);
    const isIntact = checksum(body).equals(bytes.subarray(0, CHECKSUM_BYTES));
    return isIntact ? (JSON.parse(body.toString()) as T) : undefined;
  }

  /** Returns whether the folder now exists. */
  makeDirectory(): boolean {
    try {
      mkdirSync(this.#directory, { recursive: true });
      return true;
    } catch (error) {
      if (isSystemError(error)) return false;
      throw error;
    }
  }

  write(name: string, value: T): void {
    try {
      const body = Buffer.from(JSON.stringify(value));
      writeAtomically(join(this.#directory, name), Buffer.concat([checksum(body), body]), { isDisposable: true });
      this.#evictOldest();
    } catch (error) {
      const isTooLongForAString = error instanceof RangeError;
      if (!isSystemError(error) && !isTooLongForAString) throw error;
    }
  }

  #evictOldest(): void {
    const files = entriesOf(this.#directory).flatMap(({ name }) => {
      const path = join(this.#directory, name);
      const stats = statOf(path);
      return stats ? [{ path, stats }] : [];
    });
    files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
    let total = 0;
    for (const { path, stats } of files) {
      total += stats.size;
      if (total > MAX_BYTES) rmSync(path, { force: true });
    }
  }
}

function checksum(body: Buffer): Buffer {
  return Buffer.from(crypto.hash("sha256", body));
}
