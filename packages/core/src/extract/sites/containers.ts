// Components in a `.md` file: Docusaurus's `<Tabs>`, and Nuxt Content's `::tabs`. What is inside one may be indented
// freely, and needs no blank line after a tag. So it is moved to the margin, and the component's own lines are emptied.
import { pickLines, type Excerpt } from "../../base/text/excerpt.ts";
import { overlap } from "../../base/text/lines.ts";
import type { DocsSite } from "../markdown/docs-site.ts";
import { site as components } from "./components.ts";
import { pageLines, type PageLine } from "./page-lines.ts";

const OPENING_TAG = /^\s*<([A-Z][\w.]*)(?![\w.])(?!.*\/>\s*$)/;
const ONLY_TAGS = /^\s*(?:<\/?(?!code|pre|include)[A-Za-z][^<>]*>\s*)+$/;
const OPENING_COLONS = /^\s*:{2,}[A-Za-z][\w-]*(?:[[{].*)?\s*$/;
const CLOSING_COLONS = /^\s*:{2,}\s*$/;
/** Right after the opening colons, a component's properties stand between two of these. */
const RULE = /^\s*---\s*$/;

export const site: DocsSite = {
  unwrap: (page, format) => (format === "mdx" ? page : unwrapContainers(page)),
};

function unwrapContainers(page: Excerpt): Excerpt {
  const lines = pageLines(page.text);
  const code = components.blocksInPage?.(page) ?? [];
  const inTags = linesInTags(lines, page.text);
  const { inColons, properties } = linesInColons(lines);
  return pickLines(page, lines, (_, index) => {
    const line = lines[index];
    if (!line || !(inTags.has(line) || inColons.has(line))) return 0;
    const { text, indent, opening } = line;
    if (opening) return Math.min(indent, opening.indent);
    const showsCode = code.some(({ range }) => overlap(range, line));
    return properties.has(line) || (ONLY_TAGS.test(text) && !showsCode) ? text.length : indent;
  });
}

function linesInTags(lines: readonly PageLine[], page: string): Set<PageLine> {
  const inside = new Set<PageLine>();
  let closer: string | undefined;
  for (const line of lines) {
    if (!line.opening) closer ??= closingTagFor(line, page);
    if (closer) inside.add(line);
    if (closer && !line.opening && line.text.includes(closer)) closer = undefined;
  }
  return inside;
}

function closingTagFor({ text, start }: PageLine, page: string): string | undefined {
  const name = OPENING_TAG.exec(text)?.[1];
  return name && page.includes(`</${name}>`, start) ? `</${name}>` : undefined;
}

function linesInColons(lines: readonly PageLine[]): { inColons: Set<PageLine>; properties: Set<PageLine> } {
  const inColons = new Set<PageLine>();
  const properties = new Set<PageLine>();
  let depth = 0;
  for (const [index, line] of lines.entries()) {
    const opens = !line.opening && OPENING_COLONS.test(line.text);
    if (opens) depth++;
    if (depth === 0) continue;
    inColons.add(line);
    if (!line.opening && CLOSING_COLONS.test(line.text)) depth--;
    if (opens) for (const property of propertiesAt(lines, index + 1)) properties.add(property);
  }
  return { inColons, properties };
}

/** Markdown would take the last property for a heading, since a rule is under it. */
function propertiesAt(lines: readonly PageLine[], first: number): PageLine[] {
  if (!RULE.test(lines[first]?.text ?? "")) return [];
  const last = lines.findIndex(({ text }, index) => index > first && (RULE.test(text) || CLOSING_COLONS.test(text)));
  return RULE.test(lines[last]?.text ?? "") ? lines.slice(first, last + 1).filter(({ opening }) => !opening) : [];
}
