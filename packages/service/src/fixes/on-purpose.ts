// Docs show mistakes on purpose. The second reading still reports a misspelling there, and a fix must not undo it.
import { announcementIn, indexIn, type Location } from "@tskeptic/core";
import type { Subject } from "./subject.ts";

/** What marks bad code without saying that it fails. */
const DISAPPROVES = /\b(?:bad|wrong|incorrect|don'?t|do not|avoid|typos?|misspel\w*|oops)\b|~~~|\^\^\^/i;
const EXPECTS_THROW = /\b(?:throws|rejects|toThrow\w*)\b/;

/** Whether the example says that the code at a place, or any up to the blank lines around it, is meant to be wrong. */
export function mayBeOnPurpose({ file, start }: Location, { candidate: { path, example }, code }: Subject): boolean {
  if (example.attributes.shouldThrow) return true;
  const at = indexIn(example.code, start, file === path ? undefined : file) ?? code.length;
  const paragraph = code.slice(code.lastIndexOf("\n\n", at) + 1, `${code}\n\n`.indexOf("\n\n", at));
  const comments = paragraph.match(/\/\/.*|\/\*[^]*?\*\//g) ?? [];
  return EXPECTS_THROW.test(paragraph) || comments.some((text) => announcementIn(text) ?? DISAPPROVES.test(text));
}
