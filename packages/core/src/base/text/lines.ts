import { lastAtOrBefore } from "../collections.ts";

/** Offsets into a text, in UTF-16 code units. `end` is just past the last. */
export interface Range {
  start: number;
  end: number;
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

  constructor(text: string, lineEnd: RegExp = /\r\n?|\n/g) {
    for (const match of text.matchAll(lineEnd)) this.#starts.push(match.index + match[0].length);
  }

  positionAt(offset: number): { line: number; column: number } {
    const index = lastAtOrBefore(this.#starts, offset, (start) => start);
    return { line: index + 1, column: offset - this.#starts[index]! + 1 };
  }

  offsetAt(line: number, column: number): number {
    return (this.#starts[line - 1] ?? this.#starts.at(-1)!) + column - 1;
  }
}
