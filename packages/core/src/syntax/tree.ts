import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { visitorKeys } from "@typescript-eslint/visitor-keys";
import type { Range } from "../base/text/lines.ts";

export { boundNames, isAugmentation, isDeclared, isTypeOnly, unwrapExport } from "@tskeptic/code";

export type Node = TSESTree.Node;
export type ImportDeclaration = TSESTree.ImportDeclaration;

export function rangeOf({ range: [start, end] }: Node): Range {
  return { start, end };
}

export function childrenOf(node: Node): Node[] {
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  const children: Node[] = [];
  // Plain loops: this runs for every node of every example, and `flatMap` takes several times as long.
  for (const key of visitorKeys[node.type] ?? []) {
    const field = fields[key];
    if (Array.isArray(field)) {
      for (const child of field) if (child) children.push(child);
    } else if (field) {
      children.push(field);
    }
  }
  return children;
}

/** Visits each node before its children. It keeps its own stack, since a long chain of `+` is a deep tree. */
export function walk(root: Node, visit: (node: Node) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    for (const child of childrenOf(node).reverse()) pending.push(child);
  }
}

/** The text of an identifier, a private name, a literal key or a dotted name. */
export function nameOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "Identifier") return node.name;
  if (node?.type === "PrivateIdentifier") return `#${node.name}`;
  if (node?.type === "Literal") return String(node.value);
  if (node?.type === "TSQualifiedName") return `${nameOf(node.left) ?? "this"}.${node.right.name}`;
  if (node?.type === "MemberExpression" && !node.computed) {
    const { property } = node;
    const member = property.type === "PrivateIdentifier" ? `#${property.name}` : property.name;
    return `${nameOf(node.object) ?? "this"}.${member}`;
  }
  return undefined;
}

/** Whether a node is syntax that JavaScript lacks. */
export function isTypeScriptOnly(node: Node): boolean {
  const hasModifier =
    ("accessibility" in node && node.accessibility !== undefined) || ("readonly" in node && node.readonly === true);
  return node.type.startsWith("TS") || hasModifier || ("importKind" in node && node.importKind === "type");
}

/** The string that names a module, if the node is an import, an export from one, or a call of `require`. */
export function specifierOf(node: Node): TSESTree.StringLiteral | undefined {
  let source: Node | null | undefined;
  if ("source" in node) source = node.source;
  else if (node.type === "TSExternalModuleReference") source = node.expression;
  else if (node.type === "CallExpression" && nameOf(node.callee) === "require") source = node.arguments[0];
  return source && isStringLiteral(source) ? source : undefined;
}

function isStringLiteral(node: Node): node is TSESTree.StringLiteral {
  return node.type === "Literal" && typeof node.value === "string";
}
