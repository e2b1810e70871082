import { excerptOf, offsetIn, rangeIn, type Excerpt } from "../../base/text/excerpt.ts";
import type { Attributes } from "../../model/attributes.ts";
import { parseInfo } from "../attributes.ts";
import type { Collector } from "../collector.ts";
import { BlockReader } from "./block-reader.ts";
import { MarkdownError } from "./block.ts";
import { parseBlocks } from "./blocks.ts";
import { DOCUMENT_DIALECT, type Dialect } from "./dialects.ts";
import type { DocsSite } from "./docs-site.ts";
import { readFrontMatter, type FrontMatterSetting } from "./front-matter.ts";

/** Front matter with `doctest: false`, as it can be told without a parse. */
const OPTED_OUT = /^---\n(?:(?!---).*\n)*?doctest:[ \t]*false\b/;

/** Adds the examples of a Markdown document. */
export async function collectMarkdown(
  text: string,
  collector: Collector,
  sites: readonly DocsSite[],
  dialect: Dialect = DOCUMENT_DIALECT,
): Promise<void> {
  const source = sites.reduce((page, site) => site.unwrap?.(page, dialect.format) ?? page, excerptOf(text));
  try {
    const { root, blocks } = parseBlocks(source, dialect, sites);
    const setting = await readFrontMatter(root);
    if (setting?.value === false) return;
    const attributes = setting ? attributesOf(setting, source, collector) : {};
    new BlockReader(source, { language: "ts", attributes, sites }, collector).read(blocks);
  } catch (error) {
    if (!(error instanceof MarkdownError)) throw error;
    // A document that has opted out need not parse.
    if (OPTED_OUT.test(source.text)) return;
    const start = offsetIn(source, error.at);
    collector.addFailure({ start, end: start, message: `This document cannot be parsed: ${error.message}` });
  }
}

function attributesOf({ value, range }: FrontMatterSetting, source: Excerpt, collector: Collector): Attributes {
  if (value === true) return {};
  const { attributes, complaints } = parseInfo([value].flat().join(" "), true);
  for (const { message } of complaints) collector.lint("invalid-attribute", rangeIn(source, range), message);
  return attributes;
}
