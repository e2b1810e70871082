// Finds what a type error is about. The compiler marks a name, a key or a keyword, and means the code around it.
import { NO_SUCH_KEY, NO_SUCH_MEMBER, WRONG_ARITY } from "../compiler/codes.ts";
import type { Diagnostic } from "../model/checked.ts";
import { isCall, isCalled, nodeAt, type Analysis } from "../outline/analysis.ts";
import { nameOf, type Node } from "../syntax/tree.ts";

export type Subject =
  /** `owner` is the value or the pattern that lacks a member. */
  | { kind: "member"; name: string; owner: Node; isCalled: boolean }
  /** `object` has a key that its expected type lacks. */
  | { kind: "key"; name: string; object: Node }
  /** One of these has too few or too many arguments. For `f(g())`, the compiler marks `g()` for either. */
  | { kind: "arity"; calls: Node[] }
  | { kind: "value"; value: Node };

export function subjectOf({ code, reasons = [], ...range }: Diagnostic, analysis: Analysis): Subject {
  const { parents } = analysis;
  const marked = nodeAt(range, analysis);
  const parent = parents.get(marked);
  const isMemberName = parent?.type === "MemberExpression" && parent.property === marked;
  const node = isMemberName ? parent : marked;
  const holder = parent?.type === "Property" && parent.key === marked ? parents.get(parent) : undefined;
  const name = nameOf(marked);

  if (NO_SUCH_MEMBER.has(code) && node.type === "MemberExpression") {
    const member = !node.computed || node.property.type === "Literal" ? nameOf(node.property) : undefined;
    if (member) return { kind: "member", name: member, owner: node.object, isCalled: isCalled(node, analysis) };
  }
  if (name && holder?.type === "ObjectPattern" && NO_SUCH_MEMBER.has(code)) {
    return { kind: "member", name, owner: holder, isCalled: false };
  }
  if (name && holder && [code, ...reasons].some((item) => NO_SUCH_KEY.has(item))) {
    return { kind: "key", name, object: holder };
  }
  if (WRONG_ARITY.has(code)) return { kind: "arity", calls: [node, parents.get(node)].filter(isCall) };
  return { kind: "value", value: isMemberName ? node : valueFor(node, parent) };
}

/** For a key, a variable or a `return`, the value that it is given. */
function valueFor(node: Node, parent: Node | undefined): Node {
  if (node.type === "ReturnStatement") return node.argument ?? node;
  switch (parent?.type) {
    case "Property":
    case "PropertyDefinition":
      return parent.value ?? node;
    case "JSXAttribute":
      return parent.value?.type === "JSXExpressionContainer" ? parent.value.expression : (parent.value ?? node);
    case "JSXOpeningElement":
      return parent;
    case "VariableDeclarator":
      return parent.init ?? node;
    case "AssignmentExpression":
      return parent.right;
    default:
      return node;
  }
}
