import type { Excerpt } from "../../base/text/excerpt.ts";
import { overlap, type Range } from "../../base/text/lines.ts";
import type { Block, SiteBlock } from "./block.ts";
import type { DocsSite } from "./docs-site.ts";

/** Adds what the sites find in some Markdown to the blocks that remark found, in order. */
export function withSiteBlocks(source: Excerpt, blocks: Block[], sites: readonly DocsSite[]): Block[] {
  const { text } = source;
  const found = sites.flatMap((site): SiteBlock[] => [
    ...(site.includesInPage?.(text) ?? []).map((include) => ({ kind: "include" as const, range: include, include })),
    ...(site.blocksInPage?.(source) ?? []),
  ]);
  if (found.length === 0) return blocks;
  const literal = blocks.filter(isLiteral);
  const active = found.filter(({ range }) => !isInCodeSpan(text, range.start) && !literal.some(holds(range)));
  const read = active.filter(({ kind }) => kind !== "untested");
  const code = read.filter(({ kind }) => kind === "fence");
  // What one site has read is neither Markdown nor unknown syntax.
  const isTaken = (block: Block): boolean =>
    block.kind === "untested"
      ? read.some(({ range }) => overlap(range, block.range))
      : block.kind !== "fence" && code.some(holds(block.range));
  return [...blocks, ...active].filter((block) => !isTaken(block)).sort((a, b) => a.range.start - b.range.start);
}

/** Whether a site's syntax means nothing inside a block. */
function isLiteral(block: Block): boolean {
  return block.kind === "fence" || block.kind === "comment" || (block.kind === "verbatim" && block.isCode === true);
}

function holds({ start }: Range): (block: Block) => boolean {
  return ({ range }) => range.start <= start && start < range.end;
}

export function isInCodeSpan(text: string, at: number): boolean {
  const before = text.slice(text.lastIndexOf("\n", at) + 1, at);
  return before.replace(/(`+).*?\1/g, "").includes("`");
}
