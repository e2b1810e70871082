import type { Nodes, Root, RootContent } from "mdast";
import { positionOf } from "./position.ts";

/** remark's time grows with the square of the number of lists and quotes that it is given at once. */
const PIECE_LENGTH = 8192;

/**
 * Parses Markdown a piece at a time, into the tree that one parse would give but for its links.
 *
 * Each piece is parsed with one more line, which follows a blank one. If that line begins a block at the top level,
 * nothing before it is still open, and the next piece starts there. If not, the piece is tried again, twice as long.
 */
export function parseInPieces(text: string, parse: (piece: string, isFirst: boolean) => Root): Root {
  if (text.length <= PIECE_LENGTH) return parse(text, true);
  const children: RootContent[] = [];
  const extraLine = /\n\n(?=[\p{L}#`~]).*/gu;
  let start = 0;
  let linesBefore = 0;
  let length = PIECE_LENGTH + frontMatterLength(text);
  for (;;) {
    extraLine.lastIndex = start + length;
    const match = extraLine.exec(text);
    const piece = text.slice(start, match ? extraLine.lastIndex : undefined);
    const nodes = parse(piece, start === 0).children;
    if (!match) {
      for (const node of nodes) children.push(shift(node, start, linesBefore));
      return { type: "root", children };
    }
    const nextStart = match.index + "\n\n".length;
    const lastNode = nodes.pop();
    const lastStart = lastNode && positionOf(lastNode).start;
    if (lastStart?.offset !== nextStart - start) {
      length = piece.length * 2;
      continue;
    }
    for (const node of nodes) children.push(shift(node, start, linesBefore));
    start = nextStart;
    linesBefore += lastStart.line - 1;
    length = PIECE_LENGTH;
  }
}

/** remark knows front matter only by its closing line, so the first piece must hold all of it. */
function frontMatterLength(text: string): number {
  const match = /^(---|\+\+\+)[ \t]*\n[^]*?^\1/m.exec(text);
  return match?.index === 0 ? match[0].length : 0;
}

/** Moves a node and all within it from its place in a piece to its place in the whole. */
function shift<T extends Nodes>(root: T, offset: number, lines: number): T {
  const pending: Nodes[] = [root];
  for (const node of pending) {
    if (node.position) {
      const { start, end } = positionOf(node);
      for (const point of [start, end]) {
        point.offset += offset;
        point.line += lines;
      }
    }
    if ("children" in node) for (const child of node.children) pending.push(child);
  }
  return root;
}
