// Code Hike. Its annotations are comments, and only `!diff -` changes what a reader would copy.
import { linesOf } from "../../base/text/lines.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { lineSpan } from "./line-spans.ts";
import { rangeOfMatch, withoutLines } from "./page-lines.ts";
import { matchesOutsideStrings } from "./tokens.ts";

/** `!from ./a.ts`, or `!from ./a.ts 2:5`. */
const FROM = /^!from +(\S+)(?: +(\d+):(\d+))?[ \t]*$/gm;
/** A comment such as `// !mark(1:2)`, with the start of its line if it has that to itself. */
const ANNOTATION = /(?:(^[ \t]*\{?)|(?<=.))\/[/*] *!([\w-]+)(?:\((\d+)(?::(\d+))?\))?(.*)/gm;

export const site: DocsSite = {
  includesInCode: (text) =>
    matchesOutsideStrings(text, FROM).map((match) => {
      const [, path = "", first, last] = match;
      const part = first && { lines: [lineSpan(first, last)] };
      return { ...rangeOfMatch(match), site: "code-hike", path, ...(part && { part }) };
    }),
  readCode(code) {
    const annotations = matchesOutsideStrings(code.text, ANNOTATION);
    const ownLines = new Set(annotations.filter((match) => match[1] !== undefined).map(({ index }) => index));
    // An annotation counts from the line of code that it is on or above, and passes over other annotations.
    const counted = linesOf(code.text).filter(({ start }) => !ownLines.has(start));
    const removed = annotations.flatMap(({ index, 2: name, 3: first = "1", 4: last = first, 5: query = "" }) => {
      if (name !== "diff" || !/^\s*-/.test(query)) return [];
      return counted.filter(({ end }) => end > index).slice(Number(first) - 1, Number(last));
    });
    return withoutLines(code, (line) => removed.some(({ start }) => start === line.start));
  },
};
