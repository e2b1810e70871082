// Where an author has left code out.
import { oncePer } from "../base/collections.ts";
import { nodeAt, nodesOf, type Analysis } from "../outline/analysis.ts";
import { childrenOf, nameOf, type Node } from "../syntax/tree.ts";

/** Stands for an expression that is left out. Nothing declares it, so it has any type. */
export const ELIDED = "__elided";

/** A comment that begins or ends with an ellipsis, or that says in words that there is more. */
const SAYS_LEFT_OUT =
  /^\/[/*]+\s*(?:\.\.\.|…|(?:other|more|rest of|the rest|snip)\b)|(?:\.\.\.|…)\s*(?:\*\/)?$|\b(?:omit|omitted|left out|etc)\b/i;

const CONTAINERS = new Set([
  "ObjectExpression",
  "ArrayExpression",
  "BlockStatement",
  "ClassBody",
  "TSInterfaceBody",
  "TSTypeLiteral",
  "CallExpression",
  "NewExpression",
]);

/** The objects, arrays, bodies and calls that hold an ellipsis, or a comment in place of code. */
export const gapsOf: (analysis: Analysis) => ReadonlySet<Node> = oncePer((analysis) => {
  const { code, comments } = analysis;
  const commented = comments.flatMap((comment) => {
    const container = nodeAt(comment, analysis);
    const isAlone = childrenOf(container).every((child) => "callee" in container && child === container.callee);
    return isAlone || SAYS_LEFT_OUT.test(code.slice(comment.start, comment.end)) ? container : [];
  });
  const elided = nodesOf(analysis).filter((node) => node.type === "Identifier" && nameOf(node) === ELIDED);
  // `{} as Store` stands for a value that is not shown.
  const casts = nodesOf(analysis).flatMap((node) => (node.type === "TSAsExpression" ? node.expression : []));
  const standIns = casts.filter((node) => node.type === "ObjectExpression" && node.properties.length === 0);
  const holders = [...commented, ...standIns, ...elided.flatMap((node) => holderOf(node, analysis) ?? [])];
  return new Set(holders.filter(({ type }) => CONTAINERS.has(type)));
});

function holderOf(elided: Node, { parents }: Analysis): Node | undefined {
  const parent = parents.get(elided);
  return parent?.type === "ExpressionStatement" ? parents.get(parent) : parent;
}

/** Whether a function has no body, or one that holds only an ellipsis or a comment. */
export function isBodiless({ body }: { body?: Node | null | undefined }, analysis: Analysis): boolean {
  if (!body) return true;
  const isElided = (item: Node): boolean => item.type === "ExpressionStatement" && nameOf(item.expression) === ELIDED;
  return body.type === "BlockStatement" && gapsOf(analysis).has(body) && body.body.every(isElided);
}
