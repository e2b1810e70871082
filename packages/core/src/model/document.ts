import { readFileSync, statSync } from "node:fs";
import { decode, type Encoding } from "../base/text/encoding.ts";
import { isSystemError } from "../base/errors.ts";

/** A file that may hold examples, decoded. */
export interface Document {
  /** Absolute. */
  path: string;
  text: string;
  encoding?: Encoding;
  /** Why `text` is empty. */
  unreadable?: string;
  /** The text is an editor's, and the file on disk has another or does not exist. */
  unsaved?: boolean;
}

const MAX_DOCUMENT_BYTES = 16 * 2 ** 20;

/** A file that the compiler can load. */
export const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx)$/i;

/**
 * Reads a file saved as UTF-8, UTF-16 or Windows-1252. A file that cannot be read is reported by `extract`.
 *
 * @example
 * ```ts
 * import { readDocument } from "tskeptic/core";
 *
 * readDocument("package.json").encoding?.charset; // => "utf-8"
 * ```
 */
export function readDocument(path: string): Document {
  try {
    if (statSync(path).size <= MAX_DOCUMENT_BYTES) return { path, ...decode(readFileSync(path)) };
    return { path, text: "", unreadable: `it is larger than the limit of ${MAX_DOCUMENT_BYTES / 2 ** 20} MiB` };
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return { path, text: "", unreadable: error.message };
  }
}
