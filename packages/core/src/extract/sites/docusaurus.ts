// Docusaurus, and what other MDX sites share with it: directives, ids of headings, and remark-code-import.
import type { PluggableList } from "unified";
import { matchesOf, rangeIn, slice, without, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import type { DocsSite, ShownFence } from "../markdown/docs-site.ts";
import { lineSpan } from "./line-spans.ts";
import { pageLines, rangeOfMatch, unwrapFences } from "./page-lines.ts";
import { packageRoots } from "./roots.ts";

const HEADING_ID = /\\?\{#[^{}]*\}(?=[ \t]*$)(?<=^[ \t]*#{1,6} .*)/g;
/** TeX between dollar signs, whose braces MDX would take for JavaScript. `${` belongs to a template string. */
const INLINE_MATH = /\$(?![{\s])[^$`{<]*[{<][^$`]*(?<!\s)\$(?![{\w])/g;
const FILE_WORD = /(?<=\s)file=["']?((?:\\ |[^\s"'#])+)(?:#L(\d+)(-)?(?:L(\d+))?)?["']?/;
const ROOT_DIR = "<rootDir>/";

export const site: DocsSite = {
  async mdxPlugins(text) {
    const plugins: PluggableList = [];
    if (text.includes("<!--")) plugins.push([(await import("@slorber/remark-comment")).default, { ast: true }]);
    if (text.includes(":::")) plugins.push((await import("remark-directive")).default);
    return plugins;
  },
  unwrap(page, format) {
    const unwrapped = unwrapFences(page, (info) => info === "mdx-code-block");
    return format === "mdx" ? withoutIdsAndMath(unwrapped) : unwrapped;
  },
  readFence(fence) {
    const isLink = /\sreference\b/.test(fence.info.text) && /^\s*https?:\S+\s*$/.test(fence.code.text);
    if (isLink) return { ...fence, skipped: "This block shows code from another host, so it is not tested." };
    return fence.code.text.trim() === "" ? importedFile(fence) : undefined;
  },
  roots: packageRoots,
};

function withoutIdsAndMath(page: Excerpt): Excerpt {
  const cuts: Range[] = [];
  let mathStart: number | undefined;
  for (const { text, start, end } of pageLines(page.text).filter(({ opening }) => !opening)) {
    if (text.trim() === "$$") {
      if (mathStart !== undefined) cuts.push({ start: mathStart, end });
      mathStart = mathStart === undefined ? start : undefined;
    } else if (mathStart === undefined) {
      const inLine = text.includes("{#") ? matchesOf(text, HEADING_ID) : matchesOf(text, INLINE_MATH);
      cuts.push(...inLine.map((cut) => ({ start: start + cut.start, end: start + cut.end })));
    }
  }
  return without(page, cuts);
}

/** remark-code-import fills an empty fence from `file=./a.ts#L3-L6`. */
function importedFile({ info }: ShownFence): ShownFence | undefined {
  const match = FILE_WORD.exec(info.text);
  if (!match) return undefined;
  const [, written = "", first, dash, last] = match;
  const word = rangeOfMatch(match);
  const include = {
    ...rangeIn(info, word),
    site: "docusaurus",
    path: written.replace(ROOT_DIR, "").replaceAll("\\ ", " "),
    fromRoot: written.startsWith(ROOT_DIR),
    ...(first && { part: { lines: [lineSpan(first, dash ? last : first)] } }),
  };
  return { info: without(info, [word]), code: slice(info, word), include };
}
