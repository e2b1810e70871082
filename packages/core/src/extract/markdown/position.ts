import type { Nodes } from "mdast";

interface Point {
  /** Starts at 1. */
  line: number;
  offset: number;
}

/** A node's own position. mdast's types make it optional, for the sake of nodes that no parser made. */
export function positionOf({ position, type }: Nodes): { start: Point; end: Point } {
  if (position && hasOffset(position.start) && hasOffset(position.end)) {
    return { start: position.start, end: position.end };
  }
  throw new Error(`remark gave a ${type} node with no position.`);
}

function hasOffset(point: { line: number; offset?: number | undefined }): point is Point {
  return point.offset !== undefined;
}
