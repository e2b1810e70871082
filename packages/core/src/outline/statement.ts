import type { Statement } from "../model/outline.ts";
import { boundNames, rangeOf, unwrapExport, walk, type Node } from "../syntax/tree.ts";

/** The types of statement that do nothing at the point where they stand. */
const INERT_TYPE = /^(TS|Import|Export|Function|Empty)/;

/** Outlines a top-level statement. Its reads and writes go by name alone, and err towards too many. */
export function statementOf(statement: Node, hasStatedValue: boolean): Statement {
  const node = unwrapExport(statement);
  const runs = !INERT_TYPE.test(node.type);
  const hasCode = runs || node.type === "FunctionDeclaration";
  const { reads, changes } = hasCode ? accessesIn(node) : { reads: [], changes: [] };
  // An expression whose value is neither stated nor logged is there to change something that it mentions.
  const isForEffect = node.type === "ExpressionStatement" && !hasStatedValue && !reads.includes("console");
  const writes = new Set([...boundNames(node), ...changes, ...(isForEffect ? reads : [])]);
  return { ...rangeOf(statement), runs, reads, writes: [...writes] };
}

function accessesIn(root: Node): { reads: string[]; changes: string[] } {
  const reads = new Set<string>();
  const changed: Node[] = [];
  const propertyNames = new Set<Node>();
  walk(root, (node) => {
    switch (node.type) {
      case "Identifier":
        if (!propertyNames.has(node)) reads.add(node.name);
        break;
      case "MemberExpression":
        if (!node.computed) propertyNames.add(node.property);
        break;
      case "Property":
        if (!node.computed && !node.shorthand) propertyNames.add(node.key);
        break;
      case "AssignmentExpression":
        changed.push(node.left);
        break;
      case "UpdateExpression":
        changed.push(node.argument);
        break;
      case "CallExpression":
        // A method may change the object that it is called on.
        if (node.callee.type === "MemberExpression") changed.push(node.callee);
        break;
    }
  });
  return { reads: [...reads], changes: changed.flatMap(variablesBehind) };
}

/** `a` for `a.b.c`, and `a` and `b` for `[a, b]`. */
function variablesBehind(target: Node): string[] {
  let root = target;
  while (root.type === "MemberExpression") root = root.object;
  return root.type === "Identifier" || root.type.endsWith("Pattern") ? boundNames(root) : [];
}
