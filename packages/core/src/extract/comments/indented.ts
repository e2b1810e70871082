// rustdoc takes every indented block for an example. JSDoc's authors indent much else, so here it needs a heading.
import { pickLines, slice, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Range } from "../../base/text/lines.ts";
import type { Block, Fence } from "../markdown/block.ts";
import { commonIndent, marginUpTo } from "./gutter.ts";

const EXAMPLES_HEADING = /^#*\s*examples?\b/i;

/** The blocks of a comment's Markdown, with the indented code under an Examples heading made into fences. */
export function withIndentedExamples(blocks: readonly Block[], markdown: Excerpt): Block[] {
  // The depth of the Examples heading that the block is under, if it is under one.
  let depth: number | undefined;
  return blocks.map((block) => {
    if (block.kind === "heading" && (depth === undefined || block.depth <= depth)) {
      const text = markdown.text.slice(block.range.start, block.range.end);
      depth = EXAMPLES_HEADING.test(text) ? block.depth : undefined;
    }
    const isExample = depth !== undefined && block.kind === "verbatim" && block.isCode;
    return isExample ? asFence(markdown, block.range) : block;
  });
}

function asFence(markdown: Excerpt, { start, end }: Range): Fence {
  // In a list or a quote, the range begins after the container's margin, which the later lines still have.
  const lineStart = markdown.text.lastIndexOf("\n", start) + 1;
  const written = slice(markdown, { start: lineStart, end });
  const lines = linesOf(written.text);
  const outer = start - lineStart;
  const inner = lines.map((line) => ({ ...line, start: line.start + outer, text: line.text.slice(outer) }));
  const marginOf = marginUpTo(commonIndent(inner));
  const code = pickLines(written, lines, (line, index) => outer + marginOf(inner[index] ?? line));
  const first = start + markdown.text.slice(start, end).search(/\S/);
  return { kind: "fence", range: { start: first, end }, info: { start: first, end: first }, code };
}
