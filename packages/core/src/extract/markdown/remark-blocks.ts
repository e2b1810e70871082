import type { Code, Heading, Nodes, Root } from "mdast";
import { remark } from "remark";
import remarkFrontmatter from "remark-frontmatter";
import { VFile } from "vfile";
import { matchesOf, pickLines, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Line, type Range } from "../../base/text/lines.ts";
import { reasonOf } from "../../base/errors.ts";
import { closesFence, FENCE_OPENING, MarkdownError, type Block, type Fence } from "./block.ts";
import type { Dialect } from "./blocks.ts";
import { parseInPieces } from "./in-pieces.ts";
import { checkNesting, MAX_NESTING, tooDeep } from "./limits.ts";

/** Inline syntax bears on no fence, and is where a parse spends its time, quadratically at worst. */
const INLINE =
  "attention autolink characterEscape characterReference codeText hardBreakEscape htmlText labelEnd labelStartImage labelStartLink";
const blocksOnly = { micromarkExtensions: [{ disable: { null: INLINE.split(" ") } }] };

const inline = remark().freeze();
const comment = remark()
  .data(blocksOnly as object)
  .freeze();
const markdown = comment().use(remarkFrontmatter, ["yaml", "toml"]).freeze();
let mdx: Promise<typeof markdown> | undefined;

async function parse(text: string, dialect: Dialect): Promise<Root> {
  checkNesting(text);
  if (dialect !== "mdx")
    return parseInPieces(text, (piece, first) =>
      (first && dialect === "markdown" ? markdown : comment).parse(new VFile(piece)),
    );
  mdx ??= import("remark-mdx").then((plugin) =>
    remark().use(remarkFrontmatter, ["yaml", "toml"]).use(plugin.default).freeze(),
  );
  const processor = await mdx;
  try {
    return processor.parse(new VFile(text));
  } catch (error) {
    const { place } = error as { place?: { offset?: number; start?: { offset?: number } } };
    // Where a tag is left open, only the message says where it began.
    const line = Number(/\((\d+):\d+-/.exec(reasonOf(error))?.[1] ?? 1);
    throw new MarkdownError(
      reasonOf(error),
      place?.start?.offset ?? place?.offset ?? linesOf(text)[line - 1]?.start ?? 0,
    );
  }
}

export async function remarkBlocks(source: Excerpt, dialect: Dialect): Promise<Block[]> {
  const root = await parse(source.text, dialect);
  const lines = linesOf(source.text);
  const blocks: Block[] = [];
  const visit = (node: Nodes, depth: number): void => {
    const range = rangeOf(node);
    if (depth > MAX_NESTING * 2 + 2) throw tooDeep(range.start);
    if (node.type === "code") blocks.push(fence(node, source, lines) ?? { kind: "verbatim", range });
    else if (node.type === "heading")
      blocks.push({ kind: "heading", depth: node.depth, text: headingText(node, dialect) });
    else if (node.type === "html") blocks.push(...htmlBlocks(source.text, range));
    else if (node.type === "mdxFlowExpression" || node.type === "mdxTextExpression")
      blocks.push(expression(source.text, range));
    else if ("children" in node) for (const child of node.children) visit(child, depth + 1);
    else if (node.type === "text" && /^[ \t]*(?:```|~~~)/m.test(node.value)) blocks.push({ kind: "verbatim", range });
    else if (node.type !== "yaml" && !(node.type === "text" && node.value.trim() === ""))
      blocks.push({ kind: "prose" });
  };
  visit(root, 0);
  return [...(await frontMatter(root)), ...blocks];
}

function rangeOf({ position }: Nodes): Range {
  return { start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 };
}

function fence(node: Code, source: Excerpt, lines: Line[]): Fence | undefined {
  const range = rangeOf(node);
  const [first, last] = [node.position!.start.line - 1, node.position!.end.line - 1];
  const opening = source.text.slice(range.start, lines[first]!.end);
  const marker = FENCE_OPENING.exec(opening)?.[0];
  if (!marker) return undefined;
  const values = node.value === "" ? [] : node.value.split("\n");
  // Each line of the value is the end of its line in the source, but for a tab that was split into spaces.
  const code = pickLines(source, lines.slice(first + 1, first + 1 + values.length), ({ text }, index) => {
    const value = values[index]!;
    return text.length - (text.endsWith(value) ? value : value.replace(/^ {1,3}/, "")).length;
  });
  const ending = lines[last]!;
  const at = ending.text.indexOf(marker);
  const closed = last > first + values.length && at >= 0 && closesFence(ending.text.slice(at), marker);
  const info = { start: range.start + marker.length, end: lines[first]!.end };
  return { kind: "fence", range, info, code, ...(closed && { close: ending.start + at }) };
}

function headingText(node: Heading, dialect: Dialect): string {
  const textOf = (inner: Nodes): string => {
    if (inner.type === "text" || inner.type === "inlineCode") return inner.value;
    return "children" in inner ? inner.children.map(textOf).join("") : "";
  };
  const text = textOf(node).replaceAll("\n", " ").slice(0, 500);
  return dialect !== "mdx" && /[`*_[<&\\]/.test(text) ? textOf(inline.parse(`# ${text}`)) : text;
}

function htmlBlocks(text: string, { start, end }: Range): Block[] {
  const blocks: Block[] = [];
  const between = (from: number, to: number): void => {
    if (/[^\s>]/.test(text.slice(from, to))) blocks.push({ kind: "verbatim", range: { start: from, end: to } });
  };
  let at = start;
  for (const match of matchesOf(text.slice(start, end), /<!--[^]*?(?:-->|$)/g)) {
    between(at, start + match.start);
    at = start + match.end;
    const closer = text.endsWith("-->", at) ? "-->".length : 0;
    blocks.push({ kind: "comment", range: { start: start + match.start + "<!--".length, end: at - closer } });
  }
  between(at, end);
  return blocks;
}

function expression(text: string, { start, end }: Range): Block {
  const [, open, inside] = /^(\{\s*\/\*)([^]*)\*\/\s*\}$/.exec(text.slice(start, end)) ?? [];
  if (!open) return { kind: "prose" };
  return { kind: "comment", range: { start: start + open.length, end: start + open.length + inside!.length } };
}

async function frontMatter({ children: [node] }: Root): Promise<Block[]> {
  const key = node?.type === "yaml" ? /^["']?doctest["']?[ \t]*:.*(?:\n[ \t-].*)*/m.exec(node.value) : null;
  if (!node || !key) return [];
  const start = rangeOf(node).start + "---\n".length + key.index;
  try {
    // The key alone is parsed: the rest is the docs site's, and may be in its own dialect.
    const { doctest } = (await import("yaml")).default.parse(key[0]) as { doctest: unknown };
    return [{ kind: "matter", range: { start, end: start + key[0].length }, value: doctest }];
  } catch (error) {
    throw new MarkdownError(`its front matter is not YAML: ${reasonOf(error).split("\n")[0]}`, start);
  }
}
