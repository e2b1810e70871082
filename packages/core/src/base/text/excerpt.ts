import type { Line, Range } from "./lines.ts";
import { lastAtOrBefore } from "../collections.ts";

/**
 * A stretch that is contiguous in the document: its start in the excerpt, its length, and its start in the document.
 * Code that the document includes names the file that it is from, and its offset is into that file.
 */
export type Span = [at: number, length: number, offset: number, file?: string];

/** A range of a document, or of a file that the document includes. */
export interface SourceRange extends Range {
  file?: string;
}

/** Text taken from a document, with the place that each character came from. Line ends are `\n`. */
export interface Excerpt {
  text: string;
  /** In the order of `text`. */
  runs: Span[];
}

export const EMPTY_EXCERPT: Excerpt = { text: "", runs: [] };

/** A stretch of a document, with its line ends made uniform. */
export function excerptOf(document: string, start: number = 0, end: number = document.length): Excerpt {
  const text = document.slice(start, end);
  const whole: Excerpt = { text, runs: [[0, text.length, start]] };
  if (!text.includes("\r")) return whole;
  const joined = without(whole, matchesOf(text, /\r(?=\n)/g));
  return { ...joined, text: joined.text.replaceAll("\r", "\n") };
}

export function matchesOf(text: string, pattern: RegExp): Range[] {
  return Array.from(text.matchAll(pattern), (match) => ({ start: match.index, end: match.index + match[0].length }));
}

/** Calls `visit` for each Span within a range of the excerpt, cut to that range. */
export function forEachSpan({ runs }: Excerpt, { start, end }: Range, visit: (...span: Span) => void): void {
  for (let index = spanIndexAt(runs, start); ; index++) {
    const span = runs[index];
    if (!span) return;
    const [at, length, offset, ...file] = span;
    if (at >= end) return;
    const from = Math.max(at, start);
    const to = Math.min(at + length, end);
    if (to > from) visit(from, to - from, offset + from - at, ...file);
  }
}

/** The given ranges of an excerpt, joined. */
export function pick(excerpt: Excerpt, ranges: readonly Range[]): Excerpt {
  let text = "";
  const runs: Span[] = [];
  for (const range of ranges) {
    const shift = text.length - range.start;
    forEachSpan(excerpt, range, (at, ...rest) => appendSpan(runs, [at + shift, ...rest]));
    text += excerpt.text.slice(range.start, range.end);
  }
  return { text, runs };
}

/** One range of an excerpt. */
export function slice(excerpt: Excerpt, range: Range): Excerpt {
  return pick(excerpt, [range]);
}

/** Adds a Span, or lengthens the last one if the two are contiguous in the document. */
function appendSpan(spans: Span[], span: Span): void {
  const [at, length, offset, file] = span;
  const last = spans.at(-1);
  if (last) {
    const [lastAt, lastLength, lastOffset, lastFile] = last;
    if (lastAt + lastLength === at && lastOffset + lastLength === offset && lastFile === file) {
      last[1] += length;
      return;
    }
  }
  spans.push(span);
}

/** Joins excerpts. A piece that is a string has no span, so it stands nowhere in the document. */
export function concat(...pieces: readonly (string | Excerpt)[]): Excerpt {
  const joined: Excerpt = { text: "", runs: [] };
  for (const piece of pieces) {
    const { text, runs } = typeof piece === "string" ? { text: piece, runs: [] } : piece;
    for (const [at, ...rest] of runs) joined.runs.push([joined.text.length + at, ...rest]);
    joined.text += text;
  }
  return joined;
}

/** An excerpt less the given ranges, which ascend. */
export function without(excerpt: Excerpt, cuts: readonly Range[]): Excerpt {
  if (cuts.length === 0) return excerpt;
  const ends = [...cuts.map((cut) => cut.start), excerpt.text.length];
  const kept = ends.map((end, index) => ({ start: cuts[index - 1]?.end ?? 0, end }));
  return pick(excerpt, kept);
}

/** Whole lines of an excerpt, each less its first `margin(line)` characters. */
export function pickLines(
  excerpt: Excerpt,
  lines: readonly Line[],
  margin: (line: Line, index: number) => number,
): Excerpt {
  const ranges = lines.map((line, index) => ({
    start: line.start + Math.min(margin(line, index), line.text.length),
    end: index < lines.length - 1 ? line.end + 1 : line.end,
  }));
  return pick(excerpt, ranges);
}

/** Where the character at `at` stands in the document. */
export function offsetIn({ runs }: Excerpt, at: number): number {
  const span = runs[spanIndexAt(runs, at)];
  if (!span) return 0;
  const [start, length, offset] = span;
  return offset + Math.min(at - start, length);
}

/** Where the character at `offset` of the document, or of an included `file`, is in the excerpt, if that has it. */
export function indexIn({ runs }: Excerpt, offset: number, file?: string): number | undefined {
  const span = runs.find(([, length, start, from]) => from === file && start <= offset && offset < start + length);
  return span && span[0] + offset - span[2];
}

/** The reverse of `rangeIn`; `undefined` unless the excerpt has both ends of the range. */
export function rangeWithin(excerpt: Excerpt, { start, end, file }: SourceRange): Range | undefined {
  const first = indexIn(excerpt, start, file);
  const last = indexIn(excerpt, end - 1, file);
  return first === undefined || last === undefined ? undefined : { start: first, end: last + 1 };
}

/** Where a range of the excerpt stands in the document, from its first character to its last. */
export function rangeIn(excerpt: Excerpt, { start, end }: Range): SourceRange {
  const from = offsetIn(excerpt, start);
  const file = includedFileAt(excerpt, start);
  const hasEnd = end > start && includedFileAt(excerpt, end - 1) === file;
  return { start: from, end: hasEnd ? offsetIn(excerpt, end - 1) + 1 : from, ...(file && { file }) };
}

/** The file that the character at `at` was included from, if it is not the document's own. */
export function includedFileAt({ runs }: Excerpt, at: number): string | undefined {
  return runs[spanIndexAt(runs, at)]?.[3];
}

/** The index of the last Span that starts at or before `at`, or else of the first. */
function spanIndexAt(spans: readonly Span[], at: number): number {
  const index = lastAtOrBefore(spans, at, (span) => span[0]);
  return Math.max(0, index);
}
