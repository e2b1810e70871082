// TypeDoc's inline tags, in doc comments and in its Markdown documents.
import type { FilePart } from "../../model/include.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { lineSpansIn } from "./line-spans.ts";
import { rangeOfMatch } from "./page-lines.ts";

/** `{@includeCode path#one,two}` names regions, and `{@includeCode path:2,6-7}` lines. */
const TAG = /(?<!\\)\{@include(Code)?\s+([^\s}][^\n}]*?)(?:#([^\n}]+?)|:([\d\s,-]+?))?(?<!\s)\s*\}/g;

export const site: DocsSite = {
  needsAllLines: true,
  includesInPage: (text) =>
    Array.from(text.matchAll(TAG), (match) => {
      const [, code, path = "", regions, lines] = match;
      const part = partOf(regions, lines);
      return { ...rangeOfMatch(match), site: "typedoc", path, isPage: code === undefined, ...(part && { part }) };
    }),
};

function partOf(regions: string | undefined, lines: string | undefined): FilePart | undefined {
  if (regions) return { regions: regions.split(",").map((name) => name.trim()) };
  return lines ? { lines: lineSpansIn(lines) } : undefined;
}
