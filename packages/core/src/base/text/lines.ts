import { lastAtOrBefore } from "../collections.ts";

/** Offsets into a text, in UTF-16 code units. `end` is just past the last. */
export interface Range {
  start: number;
  end: number;
}

/** Whether an offset is in a range, or at its end. */
export function contains({ start, end }: Range, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** Whether each of two ranges begins before the other ends. */
export function overlap(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

/** A line, without its line end. */
export interface Line extends Range {
  text: string;
}

/** The lines of a text whose line ends are all `\n`. */
export function linesOf(text: string): Line[] {
  let start = 0;
  return text.split("\n").map((line) => {
    const range = { text: line, start, end: start + line.length };
    start = range.end + 1;
    return range;
  });
}

/** Converts between offsets and lines and columns, which start at 1. */
export class LineIndex {
  readonly #starts: number[] = [0];
  readonly #lastStart: number = 0;

  constructor(text: string, lineEnd: RegExp = /\r\n?|\n/g) {
    for (const match of text.matchAll(lineEnd)) {
      this.#lastStart = match.index + match[0].length;
      this.#starts.push(this.#lastStart);
    }
  }

  positionAt(offset: number): { line: number; column: number } {
    const line = lastAtOrBefore(this.#starts, offset, (start) => start) + 1;
    return { line, column: offset - this.#startOf(line) + 1 };
  }

  offsetAt(line: number, column: number): number {
    return this.#startOf(line) + column - 1;
  }

  /** A line that the text does not have is taken for its last. */
  #startOf(line: number): number {
    return this.#starts[line - 1] ?? this.#lastStart;
  }
}
