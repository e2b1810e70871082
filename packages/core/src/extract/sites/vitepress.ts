// VitePress. Its containers and code groups hold plain fences, and its marks on lines are Shiki's.
import type { FoundInclude } from "../markdown/block.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { lineSpan } from "./line-spans.ts";
import { rangeOfMatch } from "./page-lines.ts";
import { folderHolding } from "./roots.ts";

/** `<<< path#region{1,2 ts twoslash} [title]`. A conflict marker has more angles. */
const SNIPPET =
  /<<<(?<=^(?:[ \t>]|(?:[-+*]|\d+[.)])[ \t])*<<<)(?!<)[ \t]*([^\s#{[][^\n#{]*?)(?<![ \t])(?: *#([\w.-]+))?(?: *\{(.*)\})?(?: *\[.*\])?[ \t]*$/gm;
/** `<!--@include: path#region{3,10}-->` */
const PAGE = /<!--\s*@include:\s*([^\s#{][^\n#{]*?)(?:#([^\s{]+?))?(?:\{(\d*),(\d*)\})?(?<!\s)\s*-->/g;
const ROOT_PREFIX = /^@\/?/;

export const site: DocsSite = {
  includesInPage: (text) => [...snippetsIn(text), ...includesIn(text).map((found) => ({ ...found, isPage: true }))],
  includesInCode: includesIn,
  roots(folders, disk) {
    // `@` is `srcDir`, which is set in code. It is the folder with `.vitepress` by default, and is above every page.
    const usual = folderHolding([".vitepress"], folders, disk);
    return usual ? [usual, ...folders.slice(0, folders.indexOf(usual))] : [...folders];
  },
};

function snippetsIn(text: string): FoundInclude[] {
  return Array.from(text.matchAll(SNIPPET), (match) => {
    const [, path = "", region, options = ""] = match;
    const info = options.replace(/^[\d,\s-]*/, "");
    const part = region && { regions: [region] };
    return { ...includeOf(match, path), fromOuterPage: true, ...(part && { part }), ...(info && { info }) };
  });
}

function includesIn(text: string): FoundInclude[] {
  return Array.from(text.matchAll(PAGE), (match) => {
    const [, path = "", region, first, last] = match;
    const part = {
      ...(region && { regions: [region] }),
      ...(first !== undefined && { lines: [lineSpan(first, last)] }),
    };
    return { ...includeOf(match, path), ...(Object.keys(part).length > 0 && { part }) };
  });
}

function includeOf(match: RegExpExecArray, path: string): FoundInclude {
  return {
    ...rangeOfMatch(match),
    site: "vitepress",
    path: path.replace(ROOT_PREFIX, ""),
    fromRoot: path.startsWith("@"),
  };
}
