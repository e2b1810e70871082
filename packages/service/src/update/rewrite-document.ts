import { accessSync, constants, readFileSync, statSync } from "node:fs";
import {
  applyEdits,
  encode,
  isSystemError,
  UsageError,
  writeAtomically,
  type Document,
  type Edit,
} from "@tskeptic/core";

const WRITE_PERMISSIONS = 0o222;

/** Writes a document back in its own encoding, with the edits made. Returns why it could not, if so. */
export function rewriteDocument(
  { path, text, encoding, unsaved }: Document,
  edits: readonly Edit[],
): string | undefined {
  if (unsaved) return "its text has not been saved";
  if (!encoding) throw new Error(`Only a document that was read from disk can be rewritten, and ${path} was not.`);
  const bytes = encode(applyEdits(text, edits), encoding);
  if (!bytes) return `the file's encoding, ${encoding.charset}, lacks some of its characters`;
  try {
    const isAsRead = encode(text, encoding)?.equals(readFileSync(path));
    if (!isAsRead) return "the file changed during the run, or has bytes that are not valid in its encoding";
    // The system would let root write it.
    if ((statSync(path).mode & WRITE_PERMISSIONS) === 0) return "the file is read-only";
    // It could be replaced all the same, if its folder is ours.
    accessSync(path, constants.W_OK);
    writeAtomically(path, bytes);
    return undefined;
  } catch (error) {
    if (isSystemError(error)) return error.message;
    if (error instanceof UsageError) return error.message.replace(/\.$/, "");
    throw error;
  }
}
