import type { Line, Range } from "./lines.ts";
import { lastAtOrBefore } from "../collections.ts";

/** A run of an excerpt that stands unbroken in the document. */
export type Span = [at: number, length: number, offset: number];

/** Some of a document's characters, in order, each of which knows where it came from. Line ends are `\n`. */
export interface Excerpt {
  text: string;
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

/** Calls `visit` for each unbroken run within a range of the excerpt. */
export function forEachSpan({ runs }: Excerpt, { start, end }: Range, visit: (...run: Span) => void): void {
  for (let index = Math.max(0, lastAtOrBefore(runs, start, runStart)); index < runs.length; index++) {
    const [at, length, offset] = runs[index]!;
    if (at >= end) break;
    const [from, to] = [Math.max(at, start), Math.min(at + length, end)];
    if (to > from) visit(from, to - from, offset + from - at);
  }
}

/** The given ranges of an excerpt, joined. */
export function pick(excerpt: Excerpt, ranges: readonly Range[]): Excerpt {
  let text = "";
  const runs: Span[] = [];
  for (const range of ranges) {
    forEachSpan(excerpt, range, (at, length, offset) => {
      const last = runs.at(-1);
      if (last && last[2] + last[1] === offset) last[1] += length;
      else runs.push([text.length + at - range.start, length, offset]);
    });
    text += excerpt.text.slice(range.start, range.end);
  }
  return { text, runs };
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
  const run = runs[Math.max(0, lastAtOrBefore(runs, at, runStart))];
  return run ? run[2] + Math.min(at - run[0], run[1]) : 0;
}

/** Where a range of the excerpt stands in the document, from its first character to its last. */
export function rangeIn(excerpt: Excerpt, { start, end }: Range): Range {
  const from = offsetIn(excerpt, start);
  return { start: from, end: end > start ? offsetIn(excerpt, end - 1) + 1 : from };
}

function runStart(run: Span): number {
  return run[0];
}
