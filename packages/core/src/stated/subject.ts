import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { StatedValueBase, Unchecked } from "../model/stated.ts";
import type { Node } from "../syntax/tree.ts";
import { unchecked, type Claim, type SyntaxTools } from "./form.ts";

/** What a stated value is the value of. */
type Subject = Pick<
  StatedValueBase,
  "subject" | "variable" | "call" | "mayBePrinted" | "printed" | "quotesOutput" | "partial"
>;

const LOG_FUNCTION = /^console\.(log|info|debug|warn|error)$/;
/** These call a function later, and what they return is never the result that is meant. */
const DEFERS = /(?:^|\.)(?:then|catch|setTimeout|setImmediate|queueMicrotask|nextTick)$/;
/** "result will be 3" may speak of the statement's value, where there is no such variable. */
const MEANS_STATEMENT = /^(?:result|output)$/i;

export function subjectOf(claim: Claim): Subject | Unchecked {
  const { marker, variable, statement, syntax } = claim;
  const declared = variable === undefined ? undefined : claim.variables().get(variable);
  if (declared !== undefined) return { subject: syntax.rangeOf(statement), variable: declared, mayBePrinted: false };
  if (variable !== undefined && !MEANS_STATEMENT.test(variable)) return unchecked("it names no variable in scope");
  const expression = expressionOf(claim);
  if (!expression) return unchecked("it follows no expression or declaration with a value");

  const call = syntax.rangeOf(expression);
  const logged = loggedArguments(expression, syntax);
  if (!logged) {
    const isPrinted = marker.printed === "always" || passesLogFunction(expression, syntax);
    const mayBePrinted = isPrinted || marker.printed !== undefined;
    return { subject: call, call, mayBePrinted, ...(isPrinted && { printed: "by call" }) };
  }
  const last = logged.at(-1);
  if (!last || last.type === "SpreadElement") return unchecked("it is not clear which value is printed");
  const logsOtherValues = logged.slice(0, -1).some((argument) => !isLabel(argument));
  return {
    subject: syntax.rangeOf(last),
    call,
    mayBePrinted: true,
    printed: "as argument",
    ...(marker.printed === "always" && { quotesOutput: true }),
    ...(logsOtherValues && { partial: true }),
  };
}

/** The expression that gives a statement its result. */
export function expressionOf({ statement, syntax }: Claim): Node | undefined {
  const node = syntax.unwrapExport(statement);
  if (node.type === "ExpressionStatement") {
    const { expression } = node;
    // The compiler puts a class's fields after this call, and must find it standing alone.
    const callsSuper = expression.type === "CallExpression" && expression.callee.type === "Super";
    return callsSuper ? undefined : (deferredLog(expression, syntax) ?? expression);
  }
  if (node.type === "VariableDeclaration") return node.declarations.at(-1)?.init ?? undefined;
  if (node.type === "ReturnStatement") return node.argument ?? undefined;
  return undefined;
}

export function isLog(statement: Node, syntax: SyntaxTools): boolean {
  return statement.type === "ExpressionStatement" && loggedArguments(statement.expression, syntax) !== undefined;
}

export function loggedArguments(node: Node, { nameOf }: SyntaxTools): TSESTree.CallExpressionArgument[] | undefined {
  if (node.type !== "CallExpression") return undefined;
  return LOG_FUNCTION.test(nameOf(node.callee) ?? "") ? node.arguments : undefined;
}

/** The log in `promise.then((value) => console.log(value))`. */
function deferredLog(node: Node, syntax: SyntaxTools): Node | undefined {
  if (node.type !== "CallExpression" || !DEFERS.test(syntax.nameOf(node.callee) ?? "")) return undefined;
  const callbacks = node.arguments.filter((argument) => argument.type === "ArrowFunctionExpression");
  const [callback, other] = callbacks;
  if (!callback || other || catchesAfterThen(node.callee, syntax)) return undefined;
  return loggedArguments(callback.body, syntax) ? callback.body : undefined;
}

/** In `a.then(f).catch(g)`, the result is more likely `f`'s than `g`'s. */
function catchesAfterThen(callee: Node, { nameOf }: SyntaxTools): boolean {
  if (!nameOf(callee)?.endsWith(".catch")) return false;
  const object = callee.type === "MemberExpression" ? callee.object : undefined;
  return object?.type === "CallExpression" && nameOf(object.callee)?.endsWith(".then") === true;
}

/** As in `promise.then(console.log)`. */
function passesLogFunction(node: Node, { nameOf }: SyntaxTools): boolean {
  if (node.type !== "CallExpression" || !DEFERS.test(nameOf(node.callee) ?? "")) return false;
  return node.arguments.some((argument) => LOG_FUNCTION.test(nameOf(argument) ?? ""));
}

/** Whether a logged argument is printed as it stands: a literal with no `%s` or the like. */
function isLabel(argument: Node): boolean {
  return argument.type === "Literal" && !/%\w/.test(argument.raw);
}
