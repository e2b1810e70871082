// mdBook, which replaces its links before it parses a page, and so in fences too.
import type { FilePart } from "../../model/include.ts";
import type { FoundInclude } from "../markdown/block.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { lineSpan } from "./line-spans.ts";
import { rangeOfMatch, unwrapFences } from "./page-lines.ts";

/** `{{#include path:part}}`, unless a backslash escapes it. */
const LINK = /(?<!\\)\{\{\s*#(include|rustdoc_include|playground)\s+([^\s:}]+)(?::([^\s}]*))?[^}]*\}\}/g;

export const site: DocsSite = {
  // A block of mdbook-admonish only frames Markdown.
  unwrap: (page) => unwrapFences(page, (info) => /^admonish(?!\S)/.test(info)),
  includesInPage: (text) => linksIn(text, true),
  includesInCode: (text) => linksIn(text, false),
  regionsNeedNoEnd: true,
  regionMarker(line) {
    const [, end, name] = /ANCHOR(_END)?:\s*([\w-]+)/.exec(line) ?? [];
    return name === undefined ? undefined : { name, isEnd: end !== undefined };
  },
};

function linksIn(text: string, isInPage: boolean): FoundInclude[] {
  return Array.from(text.matchAll(LINK), (match) => {
    const [, command, path = "", selector] = match;
    // `rustdoc_include` takes the whole file, and only hides what is outside the part. A part in scope is the same.
    const isPage = isInPage && command !== "playground";
    return { ...rangeOfMatch(match), site: "mdbook", path, isPage, ...(selector && { part: partOf(selector) }) };
  });
}

/** `2` is one line; `2:`, `:10` and `2:10` are ranges; a word is an anchor. */
function partOf(selector: string): FilePart {
  if (!/^\d*(?::\d*)?$/.test(selector)) return { regions: [selector] };
  const [first, last = first] = selector.split(":");
  return { lines: [lineSpan(first, last)] };
}
