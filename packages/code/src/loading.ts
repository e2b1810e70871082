// What evaluating a module does. The runner asks, to leave out a module that can make no difference to an example. Core
// asks, to tell how far an edit reaches.
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Program } from "acorn";
import { boundNames, isTypeOnly, unwrapExport, type Node } from "./declarations.ts";
import { isInert } from "./inert.ts";
import { fillsIn, ownValuesOf } from "./own-values.ts";

/** What a statement does. A `holder` is a function that the module declares, so setting a property of it runs no code. */
type Action =
  /** `holder.a.b = value`, whose `path` is `a` and `b`. `computed` is the value, unless that is inert. */
  | { kind: "store"; holder: string; path: string[]; computed: Node | undefined }
  /** `Object.assign(holder, source)` */
  | { kind: "merge"; holder: string; source: string }
  /** It runs code, but only to initialise the module's own variables and fill in their values. */
  | { kind: "declaration" }
  | { kind: "anything" };

/** A top-level statement that may run code or throw. */
type Step = Action & { statement: Node };

interface Assumptions {
  /** Whether all that it imports is evaluated first. In a cycle it may not be, and then to read an import throws. */
  importsAreSet: boolean;
}

/** The steps of evaluating a module, in order. One that has none is inert: it does nothing, and cannot throw. */
export function stepsOfLoading(tree: TSESTree.Program | Program, { importsAreSet }: Assumptions): Step[] {
  const program = tree as unknown as TSESTree.Program;
  const imported = program.body.flatMap((node) => (node.type === "ImportDeclaration" ? node.specifiers : []));
  const readable = new Set(["undefined", ...(importsAreSet ? imported.map(({ local }) => local.name) : [])]);
  const holders = new Set<string>();
  const steps: Step[] = [];
  let own: string[] | undefined;
  for (const statement of program.body) {
    if (!isInert(statement, readable)) {
      own ??= ownValuesOf(program);
      const action = actionOnHolder(statement, holders, readable);
      steps.push({ statement, ...(action ?? { kind: fillsIn(statement, own) ? "declaration" : "anything" }) });
    }
    const declaration = unwrapExport(statement);
    if (isTypeOnly(declaration) || !declaration.type.endsWith("Declaration")) continue;
    for (const name of boundNames(declaration)) readable.add(name);
    for (const name of functionsDeclaredBy(declaration)) holders.add(name);
  }
  return steps;
}

function functionsDeclaredBy(node: Node): string[] {
  if (node.type === "FunctionDeclaration") return boundNames(node);
  if (node.type !== "VariableDeclaration" || node.kind !== "const") return [];
  return node.declarations.flatMap(({ id, init }) => (id.type === "Identifier" && isFunction(init) ? id.name : []));
}

function isFunction(node: Node | null): boolean {
  if (node?.type === "TSAsExpression" || node?.type === "TSSatisfiesExpression") return isFunction(node.expression);
  return node?.type === "ArrowFunctionExpression" || node?.type === "FunctionExpression";
}

function actionOnHolder(node: Node, holders: ReadonlySet<string>, readable: ReadonlySet<string>): Action | undefined {
  if (node.type !== "ExpressionStatement") return undefined;
  const { expression } = node;
  if (expression.type === "AssignmentExpression" && expression.operator === "=") {
    const [holder = "", ...path] = dottedName(expression.left) ?? [];
    const computed = isInert(expression.right, readable) ? undefined : expression.right;
    return holders.has(holder) && path.length > 0 ? { kind: "store", holder, path, computed } : undefined;
  }
  if (expression.type !== "CallExpression" || dottedName(expression.callee)?.join(".") !== "Object.assign") {
    return undefined;
  }
  const [holder, source, third] = expression.arguments;
  const isMerge = holder?.type === "Identifier" && holders.has(holder.name) && source?.type === "Identifier" && !third;
  return isMerge ? { kind: "merge", holder: holder.name, source: source.name } : undefined;
}

/** The parts of `a.b.c`; `undefined` for any other kind of expression. */
function dottedName(node: Node): string[] | undefined {
  if (node.type === "Identifier") return [node.name];
  if (node.type !== "MemberExpression" || node.computed) return undefined;
  return dottedName(node.object)?.concat(node.property.name);
}
