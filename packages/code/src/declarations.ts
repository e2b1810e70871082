import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { AnyNode } from "acorn";

/** Acorn's trees are ESTree too, without TypeScript's nodes and fields. So they are read under this type. */
export type Node = TSESTree.Node;

const TYPE_ONLY = new Set([
  "TSInterfaceDeclaration",
  "TSTypeAliasDeclaration",
  "TSNamespaceExportDeclaration",
  "TSDeclareFunction",
  "TSEmptyBodyFunctionExpression",
  "TSIndexSignature",
  "TSAbstractMethodDefinition",
  "TSAbstractPropertyDefinition",
  "TSAbstractAccessorProperty",
]);

/** The declaration or expression that a statement exports, or else the statement. */
export function unwrapExport(statement: Node): Node {
  const wraps = statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
  return (wraps && statement.declaration) || statement;
}

/** The names that a declaration, or a pattern in one, binds. */
export function boundNames(declaration: Node | AnyNode | null | undefined): string[] {
  if (!declaration) return [];
  const node = declaration as unknown as Node;
  if (node.type === "Identifier") return [node.name];
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(({ id }) => boundNames(id));
  if (node.type === "ObjectPattern") return node.properties.flatMap(boundNames);
  if (node.type === "ArrayPattern") return node.elements.flatMap(boundNames);
  if (node.type === "Property") return boundNames(node.value);
  if (node.type === "RestElement") return boundNames(node.argument);
  if (node.type === "AssignmentPattern") return boundNames(node.left);
  if (node.type === "TSQualifiedName") return boundNames(node.left);
  return "id" in node && !isAugmentation(node) ? boundNames(node.id) : [];
}

/** Whether it has the `declare` keyword. */
export function isDeclared(node: Node): boolean {
  return "declare" in node && node.declare;
}

/** `declare global` or `declare module "name"`. */
export function isAugmentation(node: Node): boolean {
  return node.type === "TSModuleDeclaration" && (node.kind === "global" || node.id.type === "Literal");
}

/** Whether a declaration or a member is only for the checker, so that no code is emitted for it. */
export function isTypeOnly(node: Node): boolean {
  return TYPE_ONLY.has(node.type) || isDeclared(node) || ("importKind" in node && node.importKind === "type");
}
