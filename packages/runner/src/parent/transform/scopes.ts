import type { AnyNode } from "acorn";

type Child = AnyNode | null | undefined;

/** The names that a pattern or a declaration binds. */
export function boundNames(node: Child): string[] {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "ObjectPattern":
      return node.properties.flatMap((property) =>
        boundNames(property.type === "Property" ? property.value : property),
      );
    case "ArrayPattern":
      return node.elements.flatMap(boundNames);
    case "RestElement":
      return boundNames(node.argument);
    case "AssignmentPattern":
      return boundNames(node.left);
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => boundNames(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return boundNames(node.id);
    default:
      return [];
  }
}

function declaredBy(statement: Child): string[] {
  if (statement?.type === "ExportNamedDeclaration" || statement?.type === "ExportDefaultDeclaration") {
    return declaredBy(statement.declaration);
  }
  return statement?.type.endsWith("Declaration") ? boundNames(statement) : [];
}

function hoistedFrom(node: Child): string[] {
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

/** The names, imports apart, that are in scope throughout `node` because of it. */
export function namesScopedTo(node: AnyNode, parent: AnyNode | undefined): string[] | undefined {
  switch (node.type) {
    case "Program":
    case "StaticBlock":
      return [...node.body.flatMap(declaredBy), ...node.body.flatMap(hoistedFrom)];
    case "BlockStatement":
      return [...node.body.flatMap(declaredBy), ...(parent?.type.includes("Function") ? hoistedFrom(node) : [])];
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
