// Finds where a region begins to run, so that the probe can tell whether it did.
import type { Excerpt } from "../../base/text/excerpt.ts";
import { overlap, type Range } from "../../base/text/lines.ts";
import type { RegionEntry } from "../../model/region.ts";
import { childrenOf, rangeOf, type Node } from "../../syntax/tree.ts";
import { placeIn } from "./statements.ts";

/** A node that may be left unrun though the code before it ran. */
interface Branch {
  node: Node;
  before: RegionEntry["before"];
  /** Where the probe's call goes. */
  at: number;
}

/**
 * The entry of a stretch of shown lines: its first statement, or else the innermost branch that it begins in.
 * `statements` are those at the example's top level. A stretch with only comments between them has none.
 */
export function entryOf(stretch: Range, statements: readonly Node[], file: Excerpt): RegionEntry | undefined {
  const overlaps = (node: Node): boolean => overlap(rangeOf(node), stretch);
  const nodes = statements.filter(overlaps);
  const branches = nodes.map((node): Branch => ({ node, before: "statement", at: node.range[0] }));
  // The loop also visits what it adds, so a branch is found before those within it.
  for (const parent of nodes) {
    for (const node of childrenOf(parent).filter(overlaps)) {
      nodes.push(node);
      const branch = branchOf(node, parent, file.text);
      if (branch) branches.push(branch);
    }
  }
  const inOrder = branches.toSorted((a, b) => a.node.range[0] - b.node.range[0]);
  const begin = inOrder.filter(({ node }) => node.range[0] >= stretch.start);
  // Comments may come before the first code.
  const firstCode = nodes.reduce((at, { range }) => (range[0] < stretch.start ? at : Math.min(at, range[0])), Infinity);
  const entry =
    begin.find(({ before }) => before === "statement" || before === "body") ??
    inOrder.findLast(({ node }) => node.range[0] <= firstCode);
  return entry && { at: placeIn(file, entry.at), before: entry.before };
}

function branchOf(node: Node, parent: Node, text: string): Branch | undefined {
  const branch = (before: Branch["before"], isBranch: boolean, at = node.range[0]): Branch | undefined =>
    isBranch && node.type !== "BlockStatement" ? { node, before, at } : undefined;
  switch (parent.type) {
    case "BlockStatement":
    case "StaticBlock":
      return branch("statement", true);
    case "SwitchCase":
      return branch("statement", node !== parent.test);
    case "IfStatement":
      return branch("body", node !== parent.test);
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
      return branch("body", node === parent.body);
    case "ArrowFunctionExpression":
      return branch("expression", node === parent.body);
    case "ConditionalExpression":
      return branch("expression", node !== parent.test);
    case "PropertyDefinition":
    case "AccessorProperty":
      return branch("expression", node === parent.value);
    case "AssignmentPattern":
    case "AssignmentExpression":
      return branch("expression", node === parent.right);
    case "CallExpression":
      // After `?.`, the arguments may not be evaluated.
      return branch("expression", node.type !== "SpreadElement" && parent.arguments.some((item) => item === node));
    case "LogicalExpression": {
      const { operator, left, right } = parent;
      // The operand may have brackets, which its range leaves out.
      return branch(operator, node === right, text.indexOf(operator, left.range[1]) + operator.length);
    }
    default:
      return undefined;
  }
}
