import { collectComments } from "./comments/collect.ts";
import { EXAMPLE_MARK } from "./comments/doc-comment.ts";
import { MARKDOWN_FILE, type Document } from "../model/document.ts";
import { MarkdownError } from "./markdown/block.ts";
import { blocksOf } from "./markdown/blocks.ts";
import { excerptOf, offsetIn } from "../base/text/excerpt.ts";
import { Collector } from "./collector.ts";
import { emptyExtraction, type Extraction } from "../model/example.ts";

/** Whether a document is worth parsing. */
export function mayHoldExamples({ path, text, unreadable }: Document): boolean {
  if (unreadable) return true;
  return MARKDOWN_FILE.test(path) ? /```|~~~|<code class/.test(text) : text.includes("/**") && EXAMPLE_MARK.test(text);
}

export interface ExtractOptions {
  /** `false` gives every text to the full parsers, however plain it is. The result is the same. */
  shortcuts?: boolean;
}

/**
 * Finds the examples in a Markdown document, or in the doc comments of a source file.
 *
 * @example
 * ```ts
 * import { extract } from "tskeptic/core";
 *
 * const { examples } = await extract({ path: "/README.md", text: "# Sums\n~~~ts\n1 + 1;\n~~~\n" });
 * examples.map(({ title, line, code }) => [title, line, code.text]); // => [["Sums", 2, "1 + 1;"]]
 * ```
 */
export async function extract(document: Document, { shortcuts = true }: ExtractOptions = {}): Promise<Extraction> {
  if (!mayHoldExamples(document)) return emptyExtraction();
  const collector = new Collector(document.text);
  if (document.unreadable) {
    collector.addFailure({ start: 0, end: 0, message: `This file cannot be read: ${document.unreadable}.` });
  } else if (MARKDOWN_FILE.test(document.path)) {
    await collectMarkdown(document, collector, shortcuts);
  } else {
    await collectComments(document, collector, shortcuts);
  }
  return collector.extraction;
}

async function collectMarkdown({ path, text }: Document, collector: Collector, shortcuts: boolean): Promise<void> {
  const source = excerptOf(text);
  try {
    const blocks = await blocksOf(source, /\.mdx$/i.test(path) ? "mdx" : "markdown", shortcuts);
    collector.addBlocks(source, blocks, { language: "ts" });
  } catch (error) {
    if (!(error instanceof MarkdownError)) throw error;
    // A document that has opted out need not parse.
    if (/^---\n(?:(?!---).*\n)*?doctest:[ \t]*false\b/.test(source.text)) return;
    const start = offsetIn(source, error.at);
    collector.addFailure({ start, end: start, message: `This document cannot be parsed: ${error.message}` });
  }
}
