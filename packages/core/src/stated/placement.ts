import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { lastAtOrBefore } from "../base/collections.ts";
import type { Range } from "../base/text/lines.ts";
import type { StatedBase } from "../model/stated.ts";
import { withoutSuffixes } from "../model/suffix.ts";
import { boundNames, childrenOf, rangeOf, unwrapExport, type Node } from "../syntax/tree.ts";

/** Where a comment stands among statements. */
export interface Placement {
  /** The statements of the innermost block around the comment, or those of the top level. */
  siblings: readonly Node[];
  /** The last of them that begins before the comment, or -1. */
  index: number;
  /** The comment is in the middle of that statement. */
  isInside: boolean;
  /** The top-level statement that holds the block, and the nodes from there down to it. */
  enclosing?: { statement: number; ancestors: Node[] };
}

export function placementOf(code: string, { body }: TSESTree.Program, comment: Range): Placement {
  const topLevel = placeAmong(body, code, comment);
  const ancestors: Node[] = [];
  let placement = topLevel;
  let node: Node | undefined = topLevel.isInside ? body[topLevel.index] : undefined;
  for (; node; node = childAround(node, comment)) {
    ancestors.push(node);
    const statements = statementsOf(node);
    if (!statements) continue;
    const enclosing = { statement: topLevel.index, ancestors: [...ancestors] };
    placement = { ...placeAmong(statements, code, comment), enclosing };
    if (!placement.isInside) break;
  }
  return placement;
}

/** The fields of a stated result that say which statement it is about. */
export function placeOf({
  siblings,
  index,
  enclosing,
}: Placement): Pick<StatedBase, "statement" | "nested" | "block" | "isLast"> {
  const node = siblings[index];
  if (!node || !enclosing) return { statement: index, ...(index === siblings.length - 1 && { isLast: true }) };
  const block = { start: (siblings[0] ?? node).range[0], end: (siblings.at(-1) ?? node).range[1] };
  return { statement: enclosing.statement, nested: rangeOf(node), block };
}

/** A `^?` is about the statement that begins on the line of code above it, which may be one that holds the comment. */
export function placementOfQuery({ body }: TSESTree.Program, placement: Placement): Placement {
  const { enclosing, index } = placement;
  return enclosing && index < 0 ? { siblings: body, index: enclosing.statement, isInside: true } : placement;
}

/** The top-level declaration of a name. Of several, it is the last before the comment, or else the first. */
export function placementOfName(
  { body }: TSESTree.Program,
  name: string,
  type: "TSTypeAliasDeclaration" | "VariableDeclaration",
  comment: Range,
): Placement | undefined {
  const declarations = body.filter((statement) => {
    const node = unwrapExport(statement);
    return node.type === type && boundNames(node).map(withoutSuffixes).includes(name);
  });
  const found = declarations.findLast(({ range }) => range[0] < comment.start) ?? declarations[0];
  return found && { siblings: body, index: body.indexOf(found), isInside: false };
}

/**
 * The variables and functions that the example has declared by the end of the statement, and that are in scope. Each is
 * under the name that its author gave it, which the second reading may have changed in the code.
 */
export function variablesAt(
  { siblings, index, enclosing }: Placement,
  { body }: TSESTree.Program,
): Map<string, string> {
  const end = siblings[index]?.range[1] ?? 0;
  const declarations = [...body, ...(enclosing?.ancestors.flatMap(declarationsIn) ?? [])];
  const earlier = declarations.filter(({ range }) => range[1] <= end).map(unwrapExport);
  const names = earlier.filter(({ type }) => !type.startsWith("TS")).flatMap(boundNames);
  return new Map(names.map((name) => [withoutSuffixes(name), name]));
}

function declarationsIn(node: Node): readonly Node[] {
  if ("params" in node) return node.params;
  if (node.type === "ForOfStatement" || node.type === "ForInStatement") return [node.left];
  if (node.type === "CatchClause" && node.param) return [node.param];
  return statementsOf(node) ?? [];
}

function placeAmong(siblings: readonly Node[], code: string, comment: Range): Placement {
  const index = lastAtOrBefore(siblings, comment.start, (node) => node.range[0]);
  const rest = code.slice(comment.end, siblings[index]?.range[1] ?? 0);
  const restOfCode = rest.replace(/\/\/.*/g, "").trim();
  // In code without semicolons, the one that ends a statement may stand on a later line, after the comment.
  return { siblings, index, isInside: restOfCode !== "" && restOfCode !== ";" };
}

function statementsOf(node: Node): readonly Node[] | undefined {
  if (node.type === "BlockStatement" || node.type === "StaticBlock") return node.body;
  return node.type === "SwitchCase" ? node.consequent : undefined;
}

function childAround(node: Node, { start }: Range): Node | undefined {
  // A case ends with its last statement, before any comment on that.
  if (node.type === "SwitchStatement") return node.cases.findLast(({ range }) => range[0] <= start);
  return childrenOf(node).find(({ range }) => range[0] <= start && start < range[1]);
}
