import type { Code, Nodes, Root } from "mdast";
import { matchesOf, pickLines, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Line, type Range } from "../../base/text/lines.ts";
import { closesFence, openingMarker, type Block, type Fence } from "./block.ts";
import type { Dialect } from "./dialects.ts";
import type { DocsSite } from "./docs-site.ts";
import { checkNesting, MAX_TREE_DEPTH, tooDeep } from "./nesting.ts";
import { positionOf } from "./position.ts";
import { withSiteBlocks } from "./site-blocks.ts";

declare module "mdast" {
  interface RootContentMap {
    /** An HTML comment in MDX, as Docusaurus's plugin gives it. */
    comment: { type: "comment" } & Literal;
  }
}

const FENCE_LIKE_LINE = /^[ \t]*(?:```|~~~)/m;
const HTML_COMMENT = /<!--[^]*?(?:-->|$)/g;
const MDX_COMMENT = /^(\{\s*\/\*)([^]*)\*\/\s*\}$/;

/** Parses Markdown, and lists the blocks that bear on examples, in order. It may throw a `MarkdownError`. */
export function parseBlocks(
  source: Excerpt,
  dialect: Dialect,
  sites: readonly DocsSite[],
): { root: Root; blocks: Block[] } {
  const { text } = source;
  checkNesting(text);
  const root = dialect.parse(text);
  const lines = linesOf(text);
  const blocks: Block[] = [];
  const visit = (node: Nodes, depth: number): void => {
    if (depth > MAX_TREE_DEPTH) throw tooDeep(rangeOf(node).start);
    switch (node.type) {
      case "code":
        blocks.push(fenceOf(node, source, lines) ?? { kind: "verbatim", range: rangeOf(node), isCode: true });
        break;
      case "heading":
        blocks.push({ kind: "heading", range: rangeOf(node), depth: node.depth, text: dialect.headingText(node) });
        break;
      case "html":
      case "comment":
        blocks.push(...htmlBlocks(text, rangeOf(node)));
        break;
      case "mdxFlowExpression":
      case "mdxTextExpression":
        blocks.push(...mdxComments(text, rangeOf(node)));
        break;
      case "text":
        if (FENCE_LIKE_LINE.test(node.value)) blocks.push({ kind: "verbatim", range: rangeOf(node) });
        break;
      default:
        if ("children" in node) for (const child of node.children) visit(child, depth + 1);
    }
  };
  visit(root, 0);
  return { root, blocks: withSiteBlocks(source, blocks, sites) };
}

function rangeOf(node: Nodes): Range {
  const { start, end } = positionOf(node);
  return { start: start.offset, end: end.offset };
}

/** Gives `undefined` for indented code. */
function fenceOf(node: Code, source: Excerpt, allLines: readonly Line[]): Fence | undefined {
  const { start, end } = positionOf(node);
  const [opening, ...later] = allLines.slice(start.line - 1, end.line);
  const marker = opening && openingMarker(source.text.slice(start.offset, opening.end));
  if (!marker) return undefined;

  const values = node.value === "" ? [] : node.value.split("\n");
  const code = pickLines(source, later.slice(0, values.length), (line, index) => marginOf(line, values[index]));
  const info = { start: start.offset + marker.length, end: opening.end };
  const fence: Fence = { kind: "fence", range: rangeOf(node), info, code };

  const last = later.slice(values.length).at(-1);
  const column = last?.text.indexOf(marker) ?? -1;
  const isClosed = last && column >= 0 && closesFence(last.text.slice(column), marker);
  if (isClosed) fence.close = last.start + column;
  return fence;
}

/** A line of a fence's value is the end of its line in the source, but for a tab that remark split into spaces. */
function marginOf({ text }: Line, value: string | undefined): number {
  if (value === undefined) throw new Error("A fence has a line of value for each line of code.");
  const written = text.endsWith(value) ? value : value.replace(/^ {1,3}/, "");
  return text.length - written.length;
}

/** The comments in some HTML, and what is between them. */
function htmlBlocks(text: string, { start, end }: Range): Block[] {
  const blocks: Block[] = [];
  let at = start;
  const addTextUpTo = (to: number): void => {
    if (/[^\s>]/.test(text.slice(at, to))) blocks.push({ kind: "verbatim", range: { start: at, end: to } });
  };
  for (const comment of matchesOf(text.slice(start, end), HTML_COMMENT)) {
    addTextUpTo(start + comment.start);
    at = start + comment.end;
    const closer = text.endsWith("-->", at) ? "-->".length : 0;
    blocks.push({ kind: "comment", range: { start: start + comment.start + "<!--".length, end: at - closer } });
  }
  addTextUpTo(end);
  return blocks;
}

/** The comment that an MDX expression consists of, if it does. */
function mdxComments(text: string, expression: Range): Block[] {
  const match = MDX_COMMENT.exec(text.slice(expression.start, expression.end));
  if (!match) return [];
  const [, opener = "", inside = ""] = match;
  const start = expression.start + opener.length;
  return [{ kind: "comment", range: { start, end: start + inside.length } }];
}
