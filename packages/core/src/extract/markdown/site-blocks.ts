import type { Range } from "../../base/text/lines.ts";
import type { Block } from "./block.ts";
import type { DocsSite } from "./docs-site.ts";

/** Adds what the sites find in some Markdown to the blocks that remark found, in order. */
export function withSiteBlocks(text: string, blocks: Block[], sites: readonly DocsSite[]): Block[] {
  const found = sites.flatMap((site): Block[] => [
    ...(site.includesInPage?.(text) ?? []).map((include) => ({ kind: "include" as const, range: include, include })),
    ...(site.unreadableCode?.(text) ?? []).map((range) => ({ kind: "unreadable" as const, range })),
  ]);
  if (found.length === 0) return blocks;
  const literal = blocks.filter(isLiteral).map(({ range }) => range);
  const active = found.filter(({ range }) => !isInCodeSpan(text, range) && !literal.some((it) => holds(it, range)));
  return [...blocks, ...active].sort((a, b) => a.range.start - b.range.start);
}

/** Whether a site's syntax means nothing inside a block. */
function isLiteral(block: Block): boolean {
  return block.kind === "fence" || block.kind === "comment" || (block.kind === "verbatim" && block.isCode === true);
}

function holds(outer: Range, { start }: Range): boolean {
  return outer.start <= start && start < outer.end;
}

function isInCodeSpan(text: string, { start }: Range): boolean {
  const before = text.slice(text.lastIndexOf("\n", start) + 1, start);
  return before.replace(/(`+).*?\1/g, "").includes("`");
}
