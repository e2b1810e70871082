// Docusaurus, and what other MDX sites share with it: directives, components as tabs, and remark-code-import.
import type { PluggableList } from "unified";
import { matchesOf, pick, pickLines, rangeIn, without, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import type { DocsSite, ShownFence } from "../markdown/docs-site.ts";
import { codeComponent } from "./components.ts";
import { lineSpan } from "./line-spans.ts";
import { pageLines, rangeOfMatch, unwrapFences, type PageLine } from "./page-lines.ts";
import { packageRoots } from "./roots.ts";

const HEADING_ID = /\\?\{#[^{}]*\}(?=[ \t]*$)(?<=^[ \t]*#{1,6} .*)/g;
/** TeX between dollar signs, whose braces MDX would take for JavaScript. `${` belongs to a template string. */
const INLINE_MATH = /\$(?![{\s])[^$`{<]*[{<][^$`]*(?<!\s)\$(?![{\w])/g;
const COMPONENT_START = /^\s*<([A-Z][\w.]*)(?![\w.])(?!.*\/>\s*$)/;
const ONLY_TAGS = /^\s*(?:<\/?(?!code|pre)[A-Za-z][^<>]*>\s*)+$/;
const FILE_WORD = /(?<=\s)file=["']?((?:\\ |[^\s"'#])+)(?:#L(\d+)(-)?(?:L(\d+))?)?["']?/;
const ROOT_DIR = "<rootDir>/";

export const site: DocsSite = {
  ...codeComponent({
    site: "docusaurus",
    element: /<CodeBlock[\s>][^]*?<\/CodeBlock>/g,
    variable: />\s*\{\s*([\w$]+)\s*\}\s*<\/CodeBlock>$/,
  }),
  async mdxPlugins(text) {
    const plugins: PluggableList = [];
    if (text.includes("<!--")) plugins.push([(await import("@slorber/remark-comment")).default, { ast: true }]);
    if (text.includes(":::")) plugins.push((await import("remark-directive")).default);
    return plugins;
  },
  unwrap(page, format) {
    const unwrapped = unwrapFences(page, (info) => info === "mdx-code-block");
    return format === "mdx" ? withoutIdsAndMath(unwrapped) : unwrapComponents(unwrapped);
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

/**
 * Docusaurus reads a `.md` file as MDX, where what is inside a component may be indented freely and needs no blank
 * line after a tag. So it is moved to the margin, and the lines of tags are emptied.
 */
function unwrapComponents(page: Excerpt): Excerpt {
  const lines = pageLines(page.text);
  const margins: number[] = [];
  let closer: string | undefined;
  for (const line of lines) {
    if (!line.opening) closer ??= closingTagFor(line, page.text);
    margins.push(closer ? marginInComponent(line) : 0);
    if (closer && !line.opening && line.text.includes(closer)) closer = undefined;
  }
  return pickLines(page, lines, (_, index) => margins[index] ?? 0);
}

function closingTagFor({ text, start }: PageLine, page: string): string | undefined {
  const name = COMPONENT_START.exec(text)?.[1];
  return name && page.includes(`</${name}>`, start) ? `</${name}>` : undefined;
}

function marginInComponent({ text, indent, opening }: PageLine): number {
  if (opening) return Math.min(indent, opening.indent);
  const showsCode = /<\/?(?:Code|DynamicCode|include)/.test(text);
  return ONLY_TAGS.test(text) && !showsCode ? text.length : indent;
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
  return { info: without(info, [word]), code: pick(info, [word]), include };
}
