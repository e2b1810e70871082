import type { Excerpt } from "../../base/text/excerpt.ts";
import type { Block } from "./block.ts";
import { plainBlocks } from "./plain-blocks.ts";

/** `comment` is Markdown with no front matter. */
export type Dialect = "markdown" | "mdx" | "comment";

/** Throws a `MarkdownError` where the text cannot be parsed. `shortcut: false` always asks remark. */
export async function blocksOf(markdown: Excerpt, dialect: Dialect, shortcut: boolean): Promise<Block[]> {
  const plain = shortcut && dialect !== "mdx" ? plainBlocks(markdown) : undefined;
  return plain ?? (await import("./remark-blocks.ts")).remarkBlocks(markdown, dialect);
}
