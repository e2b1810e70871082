// What the statements of an included file declare, use and call.
import { includedFileAt, offsetIn, type Excerpt } from "../../base/text/excerpt.ts";
import type { FilePlace } from "../../model/region.ts";
import { boundNames, nameOf, unwrapExport, walk, type Node } from "../../syntax/tree.ts";

const SETUP_CALL = /^before(?:Each|All)?$/;
/** Calls that only tell a test runner what to do later. */
const TEST_CALL = /^(?:test|it|describe|suite|bench|after(?:Each|All)?|Deno\.test)\b/;

export function declaredBy(statement: Node): string[] {
  if (statement.type === "ImportDeclaration") return statement.specifiers.map(({ local }) => local.name);
  return boundNames(unwrapExport(statement));
}

/** Every name in a statement that may refer to a declaration outside it. */
export function namesIn(statement: Node): string[] {
  if (statement.type === "ImportDeclaration") return [];
  const names: string[] = [];
  const keys = new Set<Node>();
  walk(statement, (node) => {
    if (node.type === "MemberExpression" && !node.computed) keys.add(node.property);
    else if ("key" in node && "computed" in node && !node.computed && !("shorthand" in node && node.shorthand)) {
      keys.add(node.key);
    } else if ((node.type === "Identifier" || node.type === "JSXIdentifier") && !keys.has(node)) names.push(node.name);
  });
  return names;
}

/** Some statements, those that they need for the names in them, and all that those need in turn. */
export function withAllNeeded(statements: readonly Node[], neededFor: (name: string) => Node[]): Set<Node> {
  const all = new Set(statements);
  const seen = new Set<string>();
  // The set grows as each statement's own needs are found.
  for (const statement of all) {
    for (const name of namesIn(statement)) {
      if (!seen.has(name)) for (const node of neededFor(name)) all.add(node);
      seen.add(name);
    }
  }
  return all;
}

export function callOf(statement: Node): { callee: string; last: Node | undefined } | undefined {
  if (statement.type !== "ExpressionStatement") return undefined;
  const { expression } = statement;
  const call = expression.type === "AwaitExpression" ? expression.argument : expression;
  return call.type === "CallExpression"
    ? { callee: nameOf(call.callee) ?? "", last: call.arguments.at(-1) }
    : undefined;
}

/** In a test file, what `beforeEach` does comes before the part. A hook with no block gives its expression. */
export function unwrapSetup(statement: Node): Node[] {
  const { callee = "", last } = callOf(statement) ?? {};
  const isFunction = last?.type === "ArrowFunctionExpression" || last?.type === "FunctionExpression";
  if (!SETUP_CALL.test(callee) || !isFunction) return [statement];
  return last.body.type === "BlockStatement" ? last.body.body : [last.body];
}

export function declaresTest(statement: Node): boolean {
  return TEST_CALL.test(callOf(statement)?.callee ?? "");
}

/** Where a character of an included file's text stands in that file. */
export function placeIn(file: Excerpt, at: number): FilePlace {
  return { file: includedFileAt(file, at), offset: offsetIn(file, at) };
}

export function isAround({ range }: Node, offset: number): boolean {
  return range[0] < offset && offset < range[1];
}
