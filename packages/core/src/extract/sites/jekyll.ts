// Jekyll, whose Liquid tags are replaced before a page is parsed, and so in fences too.
import { join } from "node:path";
import { matchesOf, slice, without, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import { languageOfFile } from "../../model/language.ts";
import type { Fence, FoundInclude } from "../markdown/block.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { isInCodeSpan } from "../markdown/site-blocks.ts";
import { maskFences, rangeOfMatch } from "./page-lines.ts";
import { matchesOutsideStrings } from "./tokens.ts";

const RAW_TAG = /\{%-?\s*(?:end)?raw\s*-?%\}/g;
const RAW_BLOCK = /\{%-?\s*raw\s*-?%\}[^]*?(?:\{%-?\s*endraw\s*-?%\}|$)/g;
/** A tag on the line of a fence's marker, where it would hide the fence. */
const RAW_AT_FENCE = new RegExp(`${RAW_TAG.source}(?=\`{3}|~{3})|(?<=\`{3}|~{3}) *${RAW_TAG.source}`, "g");
const HIGHLIGHT = /\{%-?\s*(?:highlight\s+"?([\w.+#-]+)[^%]*|endhighlight\s*-?)%\}/dg;
/** The path has no quotes, as it has in other dialects of Liquid. Parameters may follow it. */
const INCLUDE = /\{%-?\s*include(_relative)?\s+([\w./-]+)(?:\s[^%]*|-)?%\}/g;

export const site: DocsSite = {
  unwrap: (page) => without(page, matchesOf(page.text, RAW_AT_FENCE)),
  blocksInPage: highlightsIn,
  readCode(code) {
    // Liquid would leave no `{{` that is outside `raw`. Code that has one is about templates, and so are its strings.
    const isAboutTemplates = code.text.replace(RAW_BLOCK, "").includes("{{");
    const tags = isAboutTemplates ? matchesOutsideStrings(code.text, RAW_TAG) : [...code.text.matchAll(RAW_TAG)];
    return without(code, tags.map(rangeOfMatch));
  },
  includesInPage: (text) =>
    outsideRaw(text, INCLUDE)
      .map(includeOf)
      .filter(({ path }) => /\.(?:md|markdown)$/.test(path))
      .map((found) => ({ ...found, isPage: true })),
  includesInCode: (text) =>
    matchesOutsideStrings(text, INCLUDE)
      .map(includeOf)
      .filter(({ path }) => languageOfFile(path)),
  roots: (folders) => folders.map((folder) => join(folder, "_includes")),
};

function includeOf(match: RegExpExecArray): FoundInclude {
  const [, relative, path = ""] = match;
  const place = relative ? {} : { fromRoot: true, mayBeInTheme: true };
  return { ...rangeOfMatch(match), site: "jekyll", path: path.replace(/^\//, ""), ...place };
}

/** The tags of a page that Liquid acts on, less those that stand in code. */
function outsideRaw(page: string, tag: RegExp): RegExpExecArray[] {
  const text = maskFences(page);
  const raw = matchesOf(page, RAW_BLOCK).filter(({ start }) => !isInCodeSpan(page, start));
  const isRaw = (at: number): boolean => raw.some(({ start, end }) => start < at && at < end);
  return [...text.matchAll(tag)].filter(({ index }) => !isRaw(index) && !isInCodeSpan(text, index));
}

/** What stands between `{% highlight ts %}` and `{% endhighlight %}` is read as a fence. */
function highlightsIn(page: Excerpt): Fence[] {
  const tags = outsideRaw(page.text, HIGHLIGHT);
  return tags.flatMap((opening, index): Fence[] => {
    const language = opening.indices?.[1];
    const closing = tags[index + 1];
    if (!language || !closing || closing[1] !== undefined) return [];
    const range = { start: opening.index, end: rangeOfMatch(closing).end };
    const code = slice(page, withoutEdgeLines(page.text, { start: rangeOfMatch(opening).end, end: closing.index }));
    return [{ kind: "fence", range, info: { start: language[0], end: language[1] }, code }];
  });
}

function withoutEdgeLines(text: string, { start, end }: Range): Range {
  const inside = text.slice(start, end).trimEnd();
  return { start: start + (/^[ \t]*\n/.exec(inside)?.[0].length ?? 0), end: start + inside.length };
}
