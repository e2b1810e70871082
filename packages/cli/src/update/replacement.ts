import {
  isWritable,
  MARKDOWN_FILE,
  offsetIn,
  printLiteral,
  type Document,
  type Example,
  type Range,
} from "@tskeptic/core";
import type { Correction } from "../model/verdict.ts";

export interface Replacement extends Range {
  text: string;
}

/** A value that was stated on one line stays on one, unless it grows longer than this. */
const LONGEST_LINE = 100;
const WRAPPED_WIDTH = 60;

/** The edit that makes a stated result true, or why there can be none. */
export function replacementFor(correction: Correction, example: Example, document: Document): Replacement | string {
  const lineEnd = /\r\n?|\n/.exec(document.text.slice(example.offset))?.[0] ?? "\n";
  if (correction.kind === "output") return outputReplacement(correction.actual, example, document, lineEnd);
  const { start, end } = correction.written;
  if (correction.kind === "type") {
    const writable = !/\bimport\(|\*\/|[\n\r\u2028\u2029]|\.\.\. \d+ more|\.\.\.[;>\] ]/.test(correction.actual);
    return writable ? { start, end, text: correction.actual } : "the actual type cannot be written in a comment";
  }
  if (!isWritable(correction.actual)) return "the actual value cannot be written as a literal";
  const quote = (/["'`]/.exec(correction.stated) ?? /["']/.exec(example.code.text))?.[0] ?? '"';
  const width = correction.stated.includes("\n") ? WRAPPED_WIDTH : LONGEST_LINE;
  const text = printLiteral(correction.actual, { quote, width, ascii: document.encoding?.charset === "windows-1252" });
  return { start, end, text: text.split("\n").join(`${lineEnd}${marginAt(start, example, document)}// `) };
}

function lineStart(text: string, offset: number): number {
  return Math.max(text.lastIndexOf("\n", offset - 1), text.lastIndexOf("\r", offset - 1)) + 1;
}

/** What stands before the code on a line of an example: the gutter or quote marks, and the indentation. */
function marginAt(offset: number, { code }: Example, { text }: Document): string {
  const start = lineStart(text, offset);
  const first = Array.from(code.text.matchAll(/(?<=^[ \t]*)\S/gm), (match) => offsetIn(code, match.index)).find(
    (at) => at >= start,
  )!;
  const margin = text.slice(start, first);
  // The code may begin on the line of its `@example` tag.
  return margin.replace(/@example.*/, "").replace("/**", " *");
}

function outputReplacement(
  actual: string,
  { output }: Example,
  { text, path }: Document,
  lineEnd: string,
): Replacement | string {
  const { open, close } = output!;
  if (close === undefined) return "its fence is not closed";
  if (/(?![\n\t])[\p{Cc}\p{Cs}]/u.test(actual)) return "the output has control characters";
  const marker = /^(?:`+|~+)/.exec(text.slice(open, open + 200))![0];
  const lines = actual === "" ? [] : actual.split("\n");
  if (lines.some((line) => line.replace(/^[\s>]*/, "").startsWith(marker)))
    return "a line of the output would end its fence; make the fence longer";
  const inComment = !MARKDOWN_FILE.test(path);
  const end = lineStart(text, close);
  const margin = text.slice(end, close);
  const written = lines.map((line) => (margin + line).trimEnd() + lineEnd).join("");
  // With a gutter of `*` and no space, even a line that begins with `/` would end the comment.
  if (inComment && (actual.includes("*\\/") || (margin.endsWith("*") && /^\//m.test(actual))))
    return "the output would end its comment";
  const opening = /^.*(?:\r\n?|\n)/.exec(text.slice(open, end))![0];
  return { start: open + opening.length, end, text: inComment ? written.replaceAll("*/", "*\\/") : written };
}
