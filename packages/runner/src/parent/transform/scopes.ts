import { boundNames } from "@tskeptic/code";
import type { AnyNode } from "acorn";

type OptionalNode = AnyNode | null | undefined;

/** The names that a statement declares in its own block. */
function declaredBy(statement: OptionalNode): string[] {
  if (statement?.type === "ExportNamedDeclaration" || statement?.type === "ExportDefaultDeclaration") {
    return declaredBy(statement.declaration);
  }
  return statement?.type.endsWith("Declaration") ? boundNames(statement) : [];
}

/** The names that `var` declares anywhere in a statement, outside nested functions. */
function hoistedFrom(node: OptionalNode): string[] {
  switch (node?.type) {
    case "VariableDeclaration":
      return node.kind === "var" ? boundNames(node) : [];
    case "BlockStatement":
      return node.body.flatMap(hoistedFrom);
    case "IfStatement":
      return [node.consequent, node.alternate].flatMap(hoistedFrom);
    case "ForStatement":
      return [node.init, node.body].flatMap(hoistedFrom);
    case "ForInStatement":
    case "ForOfStatement":
      return [node.left, node.body].flatMap(hoistedFrom);
    case "WhileStatement":
    case "DoWhileStatement":
    case "LabeledStatement":
    case "WithStatement":
      return hoistedFrom(node.body);
    case "TryStatement":
      return [node.block, node.handler?.body, node.finalizer].flatMap(hoistedFrom);
    case "SwitchStatement":
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(hoistedFrom));
    default:
      return [];
  }
}

/** The names, other than imports, whose scope is `node`. It is `undefined` for a node that makes no scope. */
export function namesScopedTo(node: AnyNode, parent: AnyNode | undefined): string[] | undefined {
  switch (node.type) {
    case "Program":
    case "StaticBlock":
      return [...node.body.flatMap(declaredBy), ...node.body.flatMap(hoistedFrom)];
    case "BlockStatement": {
      const isFunctionBody = parent?.type.includes("Function");
      return [...node.body.flatMap(declaredBy), ...(isFunctionBody ? hoistedFrom(node) : [])];
    }
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return [node.id, ...node.params].flatMap(boundNames);
    case "ClassExpression":
      return boundNames(node.id);
    case "CatchClause":
      return boundNames(node.param);
    case "ForStatement":
      return declaredBy(node.init);
    case "ForInStatement":
    case "ForOfStatement":
      return declaredBy(node.left);
    case "SwitchStatement":
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
    default:
      return undefined;
  }
}
