import { describeFault } from "../base/fault.ts";
import type { Document } from "../model/document.ts";
import { emptyExtraction, type Extraction } from "../model/example.ts";
import { Disk } from "../project/workspace/disk.ts";
import { Collector } from "./collector.ts";
import type { IncludeSources } from "./includes/resolve-includes.ts";
import type { ExtractOptions } from "./kinds/document-kind.ts";
import { documentKindOf } from "./kinds/kinds.ts";

export type { ExtractOptions };

/** Whether a document is worth parsing. One that cannot be read is, so that it is reported. */
export function mayHoldExamples({ path, text, unreadable }: Document): boolean {
  return Boolean(unreadable) || documentKindOf(path).mayHoldExamples(text);
}

/**
 * Finds the examples in a Markdown document, or in the doc comments of a source file. It reads the files that
 * the document includes.
 *
 * @public
 * @example
 * ```ts
 * import { extract } from "tskeptic/core";
 *
 * const { examples } = await extract({ path: "/README.md", text: "# Sums\n~~~ts\n1 + 1;\n~~~\n" });
 * examples.map(({ title, line, code }) => [title, line, code.text]); // => [["Sums", 2, "1 + 1;"]]
 * ```
 */
export async function extract(document: Document, options: ExtractOptions = {}): Promise<Extraction> {
  const parse = (page: Document): Promise<Extraction> => parseDocument(page, options);
  return withIncludes(document, { disk: new Disk(), root: options.root, parse });
}

/** Parses a document, and then reads what it includes. Only the first step is a pure function of the text. */
export async function withIncludes(document: Document, sources: IncludeSources): Promise<Extraction> {
  const parsed = await sources.parse(document);
  const hasIncludes = parsed.references !== undefined || parsed.examples.some(({ includes }) => includes);
  if (!hasIncludes) return parsed;
  const { resolveIncludes } = await import("./includes/resolve-includes.ts");
  return resolveIncludes(document, parsed, sources);
}

/** What stands for a document's examples when reading it has thrown. */
export function faultyExtraction({ text }: Document, error: unknown): Extraction {
  const collector = new Collector(text);
  collector.addFailure({ start: 0, end: 0, message: describeFault(error, "document"), isFault: true });
  return collector.extraction;
}

/** What a document itself holds, with its includes not yet read. */
export async function parseDocument(document: Document, options: ExtractOptions = {}): Promise<Extraction> {
  if (!mayHoldExamples(document)) return emptyExtraction();
  const collector = new Collector(document.text);
  if (document.unreadable) {
    collector.addFailure({ start: 0, end: 0, message: `This file cannot be read: ${document.unreadable}.` });
  } else {
    await documentKindOf(document.path).collect(document, collector, options);
  }
  return collector.extraction;
}
