import type { Line, Range } from "./lines.ts";
import { lastAtOrBefore } from "../collections.ts";

/** A stretch that is contiguous in the document: its start in the excerpt, its length, and its start in the document. */
export type Span = [at: number, length: number, offset: number];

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
    const [at, length, offset] = span;
    if (at >= end) return;
    const from = Math.max(at, start);
    const to = Math.min(at + length, end);
    if (to > from) visit(from, to - from, offset + from - at);
  }
}

/** The given ranges of an excerpt, joined. */
export function pick(excerpt: Excerpt, ranges: readonly Range[]): Excerpt {
  let text = "";
  const runs: Span[] = [];
  for (const range of ranges) {
    const shift = text.length - range.start;
    forEachSpan(excerpt, range, (at, length, offset) => appendSpan(runs, [at + shift, length, offset]));
    text += excerpt.text.slice(range.start, range.end);
  }
  return { text, runs };
}

/** Adds a Span, or lengthens the last one if the two are contiguous in the document. */
function appendSpan(spans: Span[], span: Span): void {
  const [, length, offset] = span;
  const last = spans.at(-1);
  if (last) {
    const [lastAt, lastLength, lastOffset] = last;
    if (lastOffset + lastLength === offset) {
      spans[spans.length - 1] = [lastAt, lastLength + length, lastOffset];
      return;
    }
  }
  spans.push(span);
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

/** Where a range of the excerpt stands in the document, from its first character to its last. */
export function rangeIn(excerpt: Excerpt, { start, end }: Range): Range {
  const from = offsetIn(excerpt, start);
  return { start: from, end: end > start ? offsetIn(excerpt, end - 1) + 1 : from };
}

/** The index of the last Span that starts at or before `at`, or else of the first. */
function spanIndexAt(spans: readonly Span[], at: number): number {
  const index = lastAtOrBefore(spans, at, (span) => span[0]);
  return Math.max(0, index);
}
