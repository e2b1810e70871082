import type { Root } from "mdast";
import { remark } from "remark";
import remarkFrontmatter from "remark-frontmatter";
import remarkMdx from "remark-mdx";
import { reasonOf } from "../../base/errors.ts";
import { linesOf } from "../../base/text/lines.ts";
import type { Collector } from "../collector.ts";
import { MarkdownError } from "./block.ts";
import { collectMarkdown } from "./collect.ts";
import type { DocsSite } from "./docs-site.ts";
import { oneLineText } from "./dialects.ts";

/** The fields in which a vfile message gives its place: a point, or a span. */
interface Placed {
  place?: { offset?: number; start?: { offset?: number } };
}

const plainMdx = remark().use(remarkFrontmatter, ["yaml", "toml"]).use(remarkMdx).freeze();

export async function collectMdx(text: string, collector: Collector, sites: readonly DocsSite[]): Promise<void> {
  const plugins = (await Promise.all(sites.map(async (site) => site.mdxPlugins?.(text) ?? []))).flat();
  const processor = plugins.length > 0 ? plainMdx().use(plugins) : plainMdx;
  const parse = (page: string): Root => parseWith(processor, page);
  await collectMarkdown(text, collector, sites, { format: "mdx", parse, headingText: oneLineText });
}

function parseWith(processor: { parse(text: string): Root }, text: string): Root {
  try {
    return processor.parse(text);
  } catch (error) {
    // Unlike Markdown, MDX has syntax errors. What its parser throws is reported as the document's failure.
    throw new MarkdownError(reasonOf(error), offsetOf(error, text));
  }
}

function offsetOf(error: unknown, text: string): number {
  const { place } = error as Placed;
  const offset = place?.start?.offset ?? place?.offset;
  if (offset !== undefined) return offset;
  // Where a tag is left open, only the message says where it began.
  const line = Number(/\((\d+):\d+-/.exec(reasonOf(error))?.[1] ?? 1);
  return linesOf(text)[line - 1]?.start ?? 0;
}
