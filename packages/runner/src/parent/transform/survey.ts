import type { AnyNode, CallExpression, Identifier, Program } from "acorn";
import { namesScopedTo } from "./scopes.ts";

export interface Reference {
  node: Identifier;
  role: "read" | "write" | "shorthand" | "callee" | "constructor" | "typeof";
  /** Set where the reference is the object of `name.member`. */
  member?: string;
}

export interface Survey {
  /** Uses of the names asked for, where no declaration hides them. */
  references: Reference[];
  /** The offset of each `import` that begins `import()` or `import.meta`. */
  keywords: number[];
  /** The specifiers that `import()` is given as literals. */
  dynamicImports: string[];
  /** Each direct `eval` of one argument, with the names asked for that it can see. */
  evals: { call: CallExpression; visible: string[] }[];
  usesMeta: boolean;
  awaits: boolean;
}

/** These hold no code, or else are visited apart. */
const PASSED_OVER = ["label", "meta", "specifiers", "exported", "attributes", "discriminant"];
const keysByType = new Map<string, string[]>([["TemplateElement", []]]);

/** Acorn gives every node of a type the same children, with `null` for one that is absent. */
function childKeys(node: AnyNode): string[] {
  let keys = keysByType.get(node.type);
  if (!keys) {
    keys = Object.keys(node).filter(
      (key) => typeof node[key as keyof AnyNode] === "object" && !PASSED_OVER.includes(key),
    );
    keysByType.set(node.type, keys);
  }
  return keys;
}

/** Whether the child at `key` is the name of a property, and no expression. */
function isName(node: AnyNode, key: string): boolean {
  return (key === "key" || key === "property") && !(node as { computed?: boolean }).computed;
}

function isTarget(node: AnyNode, key: string, inTarget: boolean): boolean {
  switch (node.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return key === "left";
    case "UpdateExpression":
    case "ArrayPattern":
    case "ObjectPattern":
    case "RestElement":
      return true;
    default:
      return inTarget && node.type === "Property" && key === "value";
  }
}

function leftmost(node: AnyNode): AnyNode {
  if (node.type === "MemberExpression") return leftmost(node.object);
  return node.type === "TaggedTemplateExpression" ? leftmost(node.tag) : node;
}

function isAwait(node: AnyNode): boolean {
  if (node.type === "ForOfStatement") return node.await;
  return node.type === "AwaitExpression" || (node.type === "VariableDeclaration" && node.kind === "await using");
}

function roleOf(node: Identifier, parent: AnyNode | undefined): Reference["role"] {
  if (parent?.type === "Property" && parent.shorthand) return "shorthand";
  if (parent?.type === "UnaryExpression" && parent.operator === "typeof") return "typeof";
  return parent?.type === "CallExpression" && parent.callee === node ? "callee" : "read";
}

/** Walks a program once, for everything that compiling it depends on. */
export function survey(program: Program, names: ReadonlySet<string>): Survey {
  const found: Survey = { references: [], keywords: [], dynamicImports: [], evals: [], usesMeta: false, awaits: false };
  const hidden: string[] = [];
  const constructors = new Set<AnyNode>();

  function refer(node: Identifier, parent: AnyNode | undefined, inTarget: boolean): void {
    if (!names.has(node.name) || hidden.includes(node.name)) return;
    const role = inTarget ? "write" : constructors.has(node) ? "constructor" : roleOf(node, parent);
    const property = parent?.type === "MemberExpression" && !parent.computed ? parent.property : undefined;
    found.references.push({ node, role, member: property?.type === "Identifier" ? property.name : undefined });
  }

  function note(node: AnyNode, inFunction: boolean): void {
    if (node.type === "NewExpression") constructors.add(leftmost(node.callee));
    else if (node.type === "CallExpression") {
      if (node.callee.type === "Identifier" && node.callee.name === "eval" && node.arguments.length === 1) {
        found.evals.push({ call: node, visible: [...names].filter((name) => !hidden.includes(name)) });
      }
    } else if (node.type === "ImportExpression") {
      found.keywords.push(node.start);
      if (node.source.type === "Literal") found.dynamicImports.push(String(node.source.value));
    } else if (node.type === "MetaProperty" && node.meta.name === "import") {
      found.keywords.push(node.start);
      found.usesMeta = true;
    } else if (!inFunction && isAwait(node)) found.awaits = true;
  }

  function visit(node: AnyNode, parent: AnyNode | undefined, inTarget: boolean, inFunction: boolean): void {
    if (node.type === "Identifier") return refer(node, parent, inTarget);
    if (node.type === "Literal") return;
    note(node, inFunction);
    // What a switch tests is outside the scope of its cases.
    if (node.type === "SwitchStatement") visit(node.discriminant, node, false, inFunction);
    const depth = hidden.length;
    for (const name of namesScopedTo(node, parent) ?? []) if (names.has(name)) hidden.push(name);
    const inner = inFunction || "params" in node;
    for (const key of childKeys(node)) {
      const value: unknown = node[key as keyof AnyNode];
      if (typeof value !== "object" || value === null || isName(node, key)) continue;
      const target = isTarget(node, key, inTarget);
      if (!Array.isArray(value)) visit(value as AnyNode, node, target, inner);
      else for (const child of value as (AnyNode | null)[]) if (child) visit(child, node, target, inner);
    }
    hidden.length = depth;
  }

  visit(program, undefined, false, false);
  return found;
}
