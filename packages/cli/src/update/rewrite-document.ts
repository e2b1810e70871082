import { closeSync, ftruncateSync, openSync, readFileSync, statSync, writeSync } from "node:fs";
import { encode, isSystemError, type Document } from "@tskeptic/core";
import type { Replacement } from "./replacement.ts";

const WRITE_PERMISSIONS = 0o222;

/** Writes a document back in its own encoding, with the replacements made. Returns why it could not, if so. */
export function rewriteDocument(
  { path, text, encoding }: Document,
  replacements: readonly Replacement[],
): string | undefined {
  if (!encoding) throw new Error(`Only a document that was read from disk can be rewritten, and ${path} was not.`);
  const bytes = encode(withReplacements(text, replacements), encoding);
  if (!bytes) return `the file's encoding, ${encoding.charset}, lacks some of its characters`;
  try {
    const original = readFileSync(path);
    const isAsRead = encode(text, encoding)?.equals(original);
    if (!isAsRead) return "the file changed during the run, or has bytes that are not valid in its encoding";
    // The system would let root write it.
    if ((statSync(path).mode & WRITE_PERMISSIONS) === 0) return "the file is read-only";
    overwrite(path, bytes, original);
    return undefined;
  } catch (error) {
    if (isSystemError(error)) return error.message;
    throw error;
  }
}

/** Writes into the file itself, which so keeps its hard links, owner and mode. A write that fails is undone. */
function overwrite(path: string, bytes: Buffer, original: Buffer): void {
  const descriptor = openSync(path, "r+");
  try {
    fill(descriptor, bytes);
  } catch (error) {
    fill(descriptor, original);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

function fill(descriptor: number, bytes: Buffer): void {
  for (let at = 0; at < bytes.length;) at += writeSync(descriptor, bytes, at, bytes.length - at, at);
  ftruncateSync(descriptor, bytes.length);
}

function withReplacements(original: string, replacements: readonly Replacement[]): string {
  // The last is made first, so that the offsets of the others stay true.
  const lastFirst = replacements.toSorted((a, b) => b.start - a.start);
  let result = original;
  for (const { start, end, text } of lastFirst) result = result.slice(0, start) + text + result.slice(end);
  return result;
}
