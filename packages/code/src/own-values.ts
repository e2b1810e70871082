// Some statements are only the rest of a declaration: they fill in a table, give a function its properties, or are
// what an enum compiles to. They are as likely to have a side effect as the declaration is.
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { boundNames, unwrapExport, type Node } from "./declarations.ts";

const NEW_VALUE = /^(?:Object|Array|Function|ArrowFunction|Class|New)Expression$/;
const FILLING_METHODS = ["push", "set", "add"];

const startsAsNewValue = ({ init }: TSESTree.VariableDeclarator): boolean => !init || NEW_VALUE.test(init.type);

/** The top-level names whose values the module makes itself. Any other may be an alias of someone else's. */
export function ownValuesOf({ body }: TSESTree.Program): string[] {
  return body.flatMap((statement) => {
    const node = unwrapExport(statement);
    if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") return boundNames(node);
    if (node.type !== "VariableDeclaration") return [];
    return node.declarations.filter(startsAsNewValue).flatMap(({ id }) => (id.type === "Identifier" ? id.name : []));
  });
}

function isOwn(node: Node | undefined, own: readonly string[]): boolean {
  if (node?.type === "MemberExpression") return isOwn(node.object, own);
  return node?.type === "Identifier" && own.includes(node.name);
}

function callFillsIn({ callee, arguments: [first] }: TSESTree.CallExpression, own: readonly string[]): boolean {
  if (callee.type === "FunctionExpression") {
    // `(function (E) { ... })(E || (E = {}))`
    const isEnumOrNamespace = first?.type === "LogicalExpression" && isOwn(first.left, own);
    return isEnumOrNamespace && fillsIn(callee.body, callee.params.flatMap(boundNames));
  }
  if (callee.type !== "MemberExpression" || callee.property.type !== "Identifier") return false;
  // Such as `Object.assign(a, b)`.
  if (callee.object.type === "Identifier" && callee.object.name === "Object") return isOwn(first, own);
  return FILLING_METHODS.includes(callee.property.name) && isOwn(callee.object, own);
}

/** Whether a statement only declares things, or fills in the values that are named in `own`. */
export function fillsIn(node: Node, own: readonly string[]): boolean {
  switch (node.type) {
    case "ExpressionStatement":
      return fillsIn(node.expression, own);
    case "BlockStatement":
      return node.body.every((statement) => fillsIn(statement, own));
    case "ForStatement":
    case "ForOfStatement":
      return fillsIn(node.body, own);
    case "AssignmentExpression":
      return node.left.type === "MemberExpression" && isOwn(node.left, own);
    case "CallExpression":
      return callFillsIn(node, own);
    default:
      return node.type.endsWith("Declaration");
  }
}
