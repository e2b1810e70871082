// Vocs. Its code groups are directives, and its marks on lines are Shiki's.
import { join } from "node:path";
import { edited, replaced, type ExcerptEdit } from "../../base/text/edit.ts";
import { matchesOf, pickLines, without, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf } from "../../base/text/lines.ts";
import { whyBlockIsTooLarge } from "../include-limits.ts";
import type { Fence, FoundInclude } from "../markdown/block.ts";
import type { DocsSite, FencePlace, RegionMarker, ShownFence } from "../markdown/docs-site.ts";
import { regionIn } from "../markdown/regions.ts";
import { maskFences, pageLines, rangeOfMatch } from "./page-lines.ts";
import { matchesOutsideStrings } from "./tokens.ts";

/** `// [!include ~/a.ts:region /find/replace/]`. Without `~`, it names a block of the page. */
const INCLUDE = /\/\/ \[!include ([^\s:\]]+)(?::([^\s\]]+))?( .*)?\]/g;
const REPLACEMENT = /^\/(.*[^\\])\/(.*)\/$/;
/** Lets a file declare a name twice, as `client_$1` and `client_$2`. */
const NAME_SUFFIX = /(?<=\w)_\$\d*(?![\w$])/g;
const FILE_NAME = /\bfilename=["']([^"']+)["']/;
const TITLE = /\[([^\]]+)\]/;
const GROUP_EDGE = /^[ \t]*:::/m;
const PROMPT = /^ {0,3}(:{3,})prompt[ \t]*\n[^]*?^ {0,3}\1/gm;

export const site: DocsSite = {
  unwrap: withoutPrompts,
  readFence: withIncludedBlocks,
  readCode: (code) => without(code, matchesOf(code.text, NAME_SUFFIX)),
  includesInCode: (text) => includesIn(text).filter(({ fromRoot }) => fromRoot),
  regionMarker,
  regionsNeedNoEnd: true,
  // `~` is `srcDir`, or in version 1 `rootDir`. Either holds the folder of pages.
  roots: (folders, disk) => [...folders.filter((folder) => disk.isDirectory(join(folder, "pages"))), ...folders],
};

/** The text of a `:::prompt` is shown as it is, and need not be MDX. Only the fences in it are kept. */
function withoutPrompts(page: Excerpt): Excerpt {
  const prompts = matchesOf(maskFences(page.text), PROMPT);
  const isInPrompt = (at: number): boolean => prompts.some(({ start, end }) => start <= at && at < end);
  const prose = pageLines(page.text).filter(({ opening, start }) => !opening && isInPrompt(start));
  return without(page, prose);
}

function regionMarker(line: string): RegionMarker | undefined {
  const [, end, name] = /\/\/ \[!(end)?region (.*)\]/.exec(line) ?? [];
  return name === undefined ? undefined : { name, isEnd: end !== undefined };
}

function includesIn(code: string): FoundInclude[] {
  return matchesOutsideStrings(code, INCLUDE).map((match) => {
    const [, path = "", region, queries = ""] = match;
    const replacements = queries.split(" ").flatMap((query) => {
      const [, find, text] = REPLACEMENT.exec(query)?.map((part) => part.replaceAll("\\/", "/")) ?? [];
      return find === undefined || text === undefined ? [] : { find, text };
    });
    return {
      ...rangeOfMatch(match),
      site: "vocs",
      path: path.replace(/^~\/?/, ""),
      fromRoot: path.startsWith("~"),
      ...(region && { part: { regions: [region] } }),
      ...(replacements.length > 0 && { replacements }),
    };
  });
}

/** `outer` are the blocks that are being filled in, and `total` is how much they have included. */
function withIncludedBlocks(
  fence: ShownFence,
  place: FencePlace,
  outer: readonly Fence[] = [place.own],
  total = { includes: 0, length: 0 },
): ShownFence {
  const { code } = fence;
  const edits: ExcerptEdit[] = [];
  for (const { path, fromRoot, part, replacements = [], start, end } of includesIn(code.text)) {
    if (fromRoot) continue;
    const block = blockNamed(path, place, outer);
    if (!block) return { ...fence, failure: `No other block on this page is marked \`filename="${path}"\`.` };
    const [region] = part?.regions ?? [];
    const all = linesOf(block.code.text);
    const lines = region === undefined ? all : regionIn(all, region, regionMarker)?.lines;
    if (!lines) return { ...fence, failure: `${path} has no region "${region}".` };
    const shown = pickLines(block.code, lines, () => 0);
    total.includes++;
    total.length += shown.text.length;
    const excess = whyBlockIsTooLarge(total.includes, total.length);
    if (excess) return { ...fence, failure: excess };
    const inner = withIncludedBlocks({ info: fence.info, code: shown }, place, [...outer, block], total);
    if (inner.failure) return { ...fence, failure: inner.failure };
    edits.push({ start, end, text: replaced(inner.code, replacements) });
  }
  return { ...fence, code: edited(code, edits) };
}

/** The block of that name in the fence's own code group, or else the page's last. */
function blockNamed(name: string, { text, fences, own }: FencePlace, outer: readonly Fence[]): Fence | undefined {
  const named = fences.filter((fence) => {
    const info = text.slice(fence.info.start, fence.info.end);
    return !outer.includes(fence) && (FILE_NAME.exec(info) ?? TITLE.exec(info))?.[1] === name;
  });
  const sharesGroup = ({ range }: Fence): boolean =>
    !GROUP_EDGE.test(text.slice(Math.min(range.end, own.range.end), Math.max(range.start, own.range.start)));
  return named.findLast(sharesGroup) ?? named.at(-1);
}
