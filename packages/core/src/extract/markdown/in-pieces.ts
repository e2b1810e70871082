import type { Nodes, Root, RootContent } from "mdast";

/** remark's time grows with the square of the number of lists and quotes that it is given at once. */
const PIECE = 8192;

/**
 * Parses Markdown a piece at a time, into the tree that one parse would give but for its links. A piece ends before
 * a line that, parsed with it, turns out to begin a block at the top level. `parse` is told if a piece is the first.
 */
export function parseInPieces(text: string, parse: (piece: string, first: boolean) => Root): Root {
  const children: RootContent[] = [];
  const boundary = /\n\n(?=[\p{L}#`~]).*/gu;
  // Front matter is known for what it is only at its end.
  const matter = /^(---|\+\+\+)[ \t]*\n[^]*?^\1/m.exec(text);
  let size = PIECE + (matter?.index === 0 ? matter[0].length : 0);
  for (let [start, lines] = [0, 0]; start < text.length;) {
    boundary.lastIndex = start + size;
    const match = boundary.exec(text);
    const piece = text.slice(start, match ? boundary.lastIndex : undefined);
    const nodes = parse(piece, start === 0).children;
    const next = match ? match.index + "\n\n".length : text.length;
    const last = match ? nodes.pop()!.position!.start : undefined;
    if (last && start + last.offset! !== next) {
      size = piece.length * 2;
      continue;
    }
    for (const node of nodes) children.push(shift(node, start, lines));
    [start, lines, size] = [next, lines + (last?.line ?? 1) - 1, PIECE];
  }
  return { type: "root", children };
}

function shift<T extends Nodes>(node: T, offset: number, lines: number): T {
  for (const pending: Nodes[] = [node]; pending.length > 0;) {
    const inner = pending.pop()!;
    for (const point of inner.position ? [inner.position.start, inner.position.end] : []) {
      [point.offset, point.line] = [point.offset! + offset, point.line + lines];
    }
    if ("children" in inner) for (const child of inner.children) pending.push(child);
  }
  return node;
}
