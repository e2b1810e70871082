// Follows an expression back to all that its type or its value comes from.
import type { Definition } from "@typescript-eslint/scope-manager";
import { oncePer } from "../base/collections.ts";
import { ancestorsOf, isCall, isFunction, type Analysis } from "../outline/analysis.ts";
import { childrenOf, walk, type Node } from "../syntax/tree.ts";

/** The nodes that something comes from. */
export interface Sources {
  all: Set<Node>;
  /** Those from which the compiler works out another type, as it does from a generic function's arguments. */
  inferredFrom: Set<Node>;
}

/** A node that feeds another, and whether the compiler infers from it. */
export type Feed = [node: Node, isInferredFrom: boolean];

/** These give a type that is worked out from their parts, and that does not merely hold them. */
const COMPUTED = new Set([
  "BinaryExpression",
  "SpreadElement",
  "TaggedTemplateExpression",
  "TSTypeParameterInstantiation",
  "TSTypeOperator",
  "TSMappedType",
  "TSIndexedAccessType",
  "TSConditionalType",
  "TSInterfaceHeritage",
]);

/** An expression in one of these gets its expected type from the place of the whole. */
const PASSES_CONTEXT_ON = new Set([
  "Property",
  "ObjectExpression",
  "ArrayExpression",
  "SpreadElement",
  "ConditionalExpression",
  "LogicalExpression",
  "AwaitExpression",
  "ReturnStatement",
  "BlockStatement",
  "IfStatement",
  "JSXExpressionContainer",
  "JSXAttribute",
]);

export class Flow {
  readonly #analysis: Analysis;
  readonly #isFixed: (callee: Node) => boolean;
  /** Each error of an example, and each of its statements, leads back to much the same nodes. */
  readonly #feedsOf = oncePer((node: Node) => this.#findFeeds(node));

  /** `isFixed` tells the functions whose result has one type, whatever their arguments. Values have no such functions. */
  constructor(analysis: Analysis, isFixed: (callee: Node) => boolean = () => false) {
    this.#analysis = analysis;
    this.#isFixed = isFixed;
  }

  sourcesOf(feeds: readonly Feed[]): Sources {
    const sources: Sources = { all: new Set(), inferredFrom: new Set() };
    const pending = [...feeds];
    for (const [node, isInferredFrom] of pending) {
      if ((isInferredFrom ? sources.inferredFrom : sources.all).has(node)) continue;
      sources.all.add(node);
      if (isInferredFrom) sources.inferredFrom.add(node);
      for (const [feed, infers] of this.#feedsOf(node)) pending.push([feed, isInferredFrom || infers]);
    }
    return sources;
  }

  /** What decides the type that an expression is expected to have. */
  contextOf(node: Node): Feed[] {
    const parent = this.#analysis.parents.get(node);
    if (!parent) return [];
    if (isCall(parent)) return this.#feedsOf(parent).filter(([feed]) => feed !== node);
    if (isFunction(parent)) return parent.returnType ? direct(parent.returnType) : this.contextOf(parent);
    if (parent.type === "VariableDeclarator") return direct(parent.id.typeAnnotation);
    if (parent.type === "AssignmentExpression") return direct(parent.left);
    if (parent.type === "JSXOpeningElement") return this.#feedsOf(parent).filter(([feed]) => feed !== node);
    if ("typeAnnotation" in parent) return direct(parent.typeAnnotation);
    return PASSES_CONTEXT_ON.has(parent.type) ? this.contextOf(parent) : [];
  }

  /** What the names in a pattern, or one name, are taken from. */
  originOf(pattern: Node): Feed[] {
    if ("typeAnnotation" in pattern && pattern.typeAnnotation) return direct(pattern.typeAnnotation);
    const parent = this.#analysis.parents.get(pattern);
    if (!parent) return [];
    if (isFunction(parent)) return this.contextOf(parent);
    if (parent.type === "VariableDeclarator" && parent.init) return direct(parent.init);
    if (parent.type === "AssignmentPattern") return [...direct(parent.right), ...this.originOf(parent)];
    if (parent.type === "ForOfStatement") return direct(parent.right);
    return /Pattern|Property|RestElement|Variable/.test(parent.type) ? this.originOf(parent) : [];
  }

  #findFeeds(node: Node): Feed[] {
    if (isFunction(node)) {
      return direct(...node.params, ...(node.returnType ? [node.returnType] : resultsOf(node.body)));
    }
    if (isCall(node)) {
      const inputs = this.#isFixed(node.callee) ? [] : [node.typeArguments, ...node.arguments];
      return [...direct(node.callee), ...inferred(...inputs)];
    }
    switch (node.type) {
      case "Identifier":
      case "JSXIdentifier":
        return (this.#analysis.variables.get(node)?.defs ?? []).flatMap((definition) => this.#definedBy(definition));
      case "ThisExpression":
      case "Super":
        return direct(ancestorsOf(node, this.#analysis).find((outer) => "superClass" in outer));
      case "ClassDeclaration":
      case "ClassExpression":
        return [...direct(node.body), ...inferred(node.superClass, node.superTypeArguments)];
      case "JSXOpeningElement":
        return [...direct(node.name), ...(this.#isFixed(node.name) ? [] : inferred(...node.attributes))];
      default:
        return COMPUTED.has(node.type) ? inferred(...childrenOf(node)) : direct(...childrenOf(node));
    }
  }

  #definedBy({ type, name, node, parent }: Definition): Feed[] {
    if (type === "ImportBinding") return direct(name, "source" in parent ? parent.source : undefined);
    const isPattern = type === "Variable" || type === "Parameter" || type === "CatchClause";
    return isPattern ? [...direct(name), ...this.originOf(name)] : direct(node);
  }
}

export function direct(...nodes: readonly (Node | null | undefined)[]): Feed[] {
  return nodes.filter((node) => node !== undefined && node !== null).map((node) => [node, false]);
}

function inferred(...nodes: readonly (Node | null | undefined)[]): Feed[] {
  return direct(...nodes).map(([node]) => [node, true]);
}

/** The expressions that a function's body returns. Those of the functions inside it count too. */
function resultsOf(body: Node): Node[] {
  if (body.type !== "BlockStatement") return [body];
  const results: Node[] = [];
  walk(body, (node) => {
    if (node.type === "ReturnStatement" && node.argument) results.push(node.argument);
  });
  return results;
}

/** The names among some sources that are free, or declared at the top level. */
export function topLevelNames({ all }: Pick<Sources, "all">, { statements }: Analysis): string[] {
  const occurrences = statements.flatMap(({ uses }) => uses).filter(({ node }) => all.has(node));
  return [...new Set(occurrences.map(({ name }) => name))];
}
