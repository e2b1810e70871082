// How remark is set up for each place that Markdown stands in. MDX is apart, since its parser is slow to load.
import type { Heading, Nodes, Root } from "mdast";
import { remark } from "remark";
import remarkFrontmatter from "remark-frontmatter";
import { RecentCache } from "../../base/cache/recent.ts";
import { parseInPieces } from "./in-pieces.ts";

export interface Dialect {
  format: "markdown" | "mdx";
  /** Throws a `MarkdownError` where the text cannot be parsed. */
  parse(text: string): Root;
  /** The text of a heading that `parse` gave, as a reader sees it. */
  headingText(heading: Heading): string;
}

/** Inline syntax bears on no fence, and is where a parse spends its time, quadratically at worst. */
const INLINE_CONSTRUCTS = [
  "attention",
  "autolink",
  "characterEscape",
  "characterReference",
  "codeText",
  "hardBreakEscape",
  "htmlText",
  "labelEnd",
  "labelStartImage",
  "labelStartLink",
];
const INLINE_MARK = /[`*_[<&\\]/;
const MAX_HEADING_LENGTH = 500;

const withInline = remark().freeze();
const blocksOnly = remark()
  .data({ micromarkExtensions: [{ disable: { null: INLINE_CONSTRUCTS } }] } as object)
  .freeze();
const withFrontMatter = blocksOnly().use(remarkFrontmatter, ["yaml", "toml"]).freeze();

export const DOCUMENT_DIALECT: Dialect = {
  format: "markdown",
  parse: (text) => parseInPieces(text, (piece, isFirst) => (isFirst ? withFrontMatter : blocksOnly).parse(piece)),
  headingText(heading) {
    const written = oneLineText(heading);
    return INLINE_MARK.test(written) ? textOf(withInline.parse(`# ${written}`)) : written;
  },
};

/** An edit to a source file leaves all its comments but one as they were. */
const recentComments = new RecentCache<string, Root>(500);

/** A doc comment has no front matter, and its headings name nothing. */
export const COMMENT_DIALECT: Dialect = {
  format: "markdown",
  parse: (text) => recentComments.get(text, () => parseInPieces(text, (piece) => blocksOnly.parse(piece))),
  headingText: () => "",
};

export function oneLineText(heading: Heading): string {
  return textOf(heading).replaceAll("\n", " ").slice(0, MAX_HEADING_LENGTH);
}

function textOf(node: Nodes): string {
  if (node.type === "text" || node.type === "inlineCode") return node.value;
  // In `Note:this`, remark-directive takes the colon and the word for a directive.
  if (node.type === "textDirective") return `:${node.name}`;
  return "children" in node ? node.children.map(textOf).join("") : "";
}
