import type { AnyNode } from "acorn";

type OptionalNode = AnyNode | null | undefined;

/** The names that a pattern or a declaration binds. */
export function bindingNames(node: OptionalNode): string[] {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "ObjectPattern":
      return node.properties.flatMap((property) =>
        bindingNames(property.type === "Property" ? property.value : property),
      );
    case "ArrayPattern":
      return node.elements.flatMap(bindingNames);
    case "RestElement":
      return bindingNames(node.argument);
    case "AssignmentPattern":
      return bindingNames(node.left);
    case "VariableDeclaration":
      return node.declarations.flatMap(({ id }) => bindingNames(id));
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return bindingNames(node.id);
    default:
      return [];
  }
}

/** The names that a statement declares in its own block. */
function declaredBy(statement: OptionalNode): string[] {
  if (statement?.type === "ExportNamedDeclaration" || statement?.type === "ExportDefaultDeclaration") {
    return declaredBy(statement.declaration);
  }
  return statement?.type.endsWith("Declaration") ? bindingNames(statement) : [];
}

/** The names that `var` declares anywhere in a statement, outside nested functions. */
function hoistedFrom(node: OptionalNode): string[] {
  switch (node?.type) {
    case "VariableDeclaration":
      return node.kind === "var" ? bindingNames(node) : [];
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
      return [node.id, ...node.params].flatMap(bindingNames);
    case "ClassExpression":
      return bindingNames(node.id);
    case "CatchClause":
      return bindingNames(node.param);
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
