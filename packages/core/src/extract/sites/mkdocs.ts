// MkDocs, with the extensions that Material for MkDocs uses: admonition, details, tabbed, superfences and snippets.
import { join, resolve } from "node:path";
import { matchesOf, pickLines, slice, without, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Range } from "../../base/text/lines.ts";
import type { FilePart } from "../../model/include.ts";
import type { FoundInclude } from "../markdown/block.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { lineSpan } from "./line-spans.ts";
import { pageLines } from "./page-lines.ts";
import { folderHolding } from "./roots.ts";

/** `!!! note`, `??? note` or `=== "Tab"`. What it holds is indented by one more level. */
const CONTAINER = /^\s*(?:(?:!!!|\?\?\?\+?) *[\w"]|===[!+]* +["'])/;
const LEVEL = /^(?: {4}| {0,3}\t)/;
/** `{ .ts .copy }`, whose first class is the language. */
const BRACED_LABEL = /^(\s*\{\s*\.)(\w.*)\}\s*$/;
const ANNOTATION = /(?<! ) *\/\/ \(\d+\)!/g;
const SCISSORS = /^([ \t>]*)-+8<-+(?:[ \t]+(["'])(.+)\2)?[ \t]*$/;
const CONFIG_FILES = ["mkdocs.yml", "mkdocs.yaml"];
/** The option's line, and the items of a list under it. */
const BASE_PATH = /^[ \t]*base_path:(.*(?:\n[ \t]*- (?![\w.]+:|pymdownx).*)*)/m;

export const site: DocsSite = {
  unwrap: unwrapContainers,
  readFence(fence) {
    const [, opener, inside] = BRACED_LABEL.exec(fence.info.text) ?? [];
    if (opener === undefined || inside === undefined) return undefined;
    return { ...fence, info: slice(fence.info, { start: opener.length, end: opener.length + inside.length }) };
  },
  readCode: (code) => without(code, matchesOf(code.text, ANNOTATION)),
  includesInPage: (text) => snippetsIn(text).map((found) => ({ ...found, isPage: true })),
  includesInCode: snippetsIn,
  regionsNeedNoEnd: true,
  regionMarker(line) {
    const [, edge, name] = /-8<-+[ \t]+\[[ \t]*(start|end)[ \t]*:[ \t]*([\w-]+)[ \t]*\]/i.exec(line) ?? [];
    return name === undefined ? undefined : { name, isEnd: edge?.toLowerCase() === "end" };
  },
  roots(folders, disk) {
    const root = folderHolding(CONFIG_FILES, folders, disk);
    if (!root) return folders.toReversed();
    const config = CONFIG_FILES.map((name) => disk.read(join(root, name)) ?? "").join("\n");
    return [...basePathsIn(config).map((path) => resolve(root, path)), root];
  },
};

/** Empties each container's first line, and moves what it holds to the margin. */
function unwrapContainers(page: Excerpt): Excerpt {
  const lines = pageLines(page.text);
  // The depth of what each open container holds, in levels of indentation, innermost last.
  const open: number[] = [];
  return pickLines(page, lines, (_, index) => {
    const line = lines[index];
    if (!line || line.text.trim() === "") return 0;
    const levels = levelEnds(line.text);
    const isInsideFence = line.opening !== undefined && line.opening !== line;
    while (!isInsideFence && levels.length < (open.at(-1) ?? 0)) open.pop();
    if (!line.opening && CONTAINER.test(line.text)) {
      open.push(levels.length + 1);
      return line.text.length;
    }
    return levels.slice(0, open.at(-1) ?? 0).at(-1) ?? 0;
  });
}

/** The column at which each level of a line's indentation ends. */
function levelEnds(text: string): number[] {
  const ends: number[] = [];
  let column = 0;
  for (let level = LEVEL.exec(text); level; level = LEVEL.exec(text.slice(column))) {
    column += level[0].length;
    ends.push(column);
  }
  return ends;
}

/** `--8<-- "path"`, or a path on each line between two bare `--8<--`. */
function snippetsIn(text: string): FoundInclude[] {
  const found: FoundInclude[] = [];
  let block: { start: number; targets: string[] } | undefined;
  for (const line of linesOf(text)) {
    const [scissors, margin = "", , target] = SCISSORS.exec(line.text) ?? [];
    const start = line.start + margin.length;
    if (scissors === undefined) {
      block?.targets.push(line.text.trim());
    } else if (target !== undefined) {
      found.push(...snippetsOf([target], { start, end: line.end }));
    } else if (block) {
      found.push(...snippetsOf(block.targets, { start: block.start, end: line.end }));
      block = undefined;
    } else {
      block = { start, targets: [] };
    }
  }
  return found;
}

function snippetsOf(targets: readonly string[], range: Range): FoundInclude[] {
  const enabled = targets.filter((target) => target !== "" && !target.startsWith(";"));
  return enabled.map((target) => {
    const [, path = "", selector] = /^((?:https?:)?[^:]*)(?::(.*))?$/.exec(target) ?? [];
    return { ...range, site: "mkdocs", path, fromRoot: true, ...(selector && { part: partOf(selector) }) };
  });
}

/** `3` runs to the end; `:3`, `4:6` and `1:3,5:6` are ranges; a word is a section. */
function partOf(selector: string): FilePart {
  if (!/^[\d:,-]+$/.test(selector)) return { regions: [selector] };
  const ranges = selector.split(",").map((range) => range.split(":"));
  return { lines: ranges.map(([first, last]) => lineSpan(first, last)) };
}

/** The configuration has tags that only Python can read, so this one option is picked out of its text. */
function basePathsIn(config: string): string[] {
  const value = (BASE_PATH.exec(config)?.[1] ?? "").replace(/#.*/g, "");
  const paths = value.replace(/!relative(?: +\$(config|docs)_dir)?/g, (_, name) => (name === "docs" ? "docs" : "."));
  return (paths.match(/[^\s,[\]"']+/g) ?? []).filter((word) => word !== "-");
}
