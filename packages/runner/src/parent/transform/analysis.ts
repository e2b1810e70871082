import type { AnyNode, CallExpression, Identifier, Program } from "acorn";
import { namesScopedTo } from "./scopes.ts";

export interface IdentifierUse {
  node: Identifier;
  role: "read" | "write" | "shorthand" | "callee" | "constructor" | "typeof";
  /** Set where the identifier is the object of `name.member`. */
  member?: string;
}

/** A direct `eval` with one argument. */
export interface DirectEval {
  call: CallExpression;
  argumentEnd: number;
  /** The tracked names that no declaration shadows at the call. */
  visible: string[];
}

export interface CodeAnalysis {
  /** The uses of the tracked names, where no declaration shadows them. */
  uses: IdentifierUse[];
  /** The offset of each `import` that begins `import()` or `import.meta`. */
  keywords: number[];
  /** The specifiers that `import()` is given as literals. */
  dynamicImports: string[];
  evals: DirectEval[];
  usesMeta: boolean;
  /** It has a top-level `await`. */
  awaits: boolean;
}

/** These children hold no code, except for `discriminant`, which is visited separately. */
const SKIPPED_KEYS = ["label", "meta", "specifiers", "exported", "attributes", "discriminant"];
const keysByType = new Map<string, string[]>([["TemplateElement", []]]);

/** Acorn gives every node of a type the same children, with `null` for one that is absent. */
function childKeys(node: AnyNode): string[] {
  let keys = keysByType.get(node.type);
  if (!keys) {
    keys = Object.keys(node).filter(
      (key) => typeof node[key as keyof AnyNode] === "object" && !SKIPPED_KEYS.includes(key),
    );
    keysByType.set(node.type, keys);
  }
  return keys;
}

/** Whether the child at `key` is the name of a property, rather than an expression. */
function isPropertyName(node: AnyNode, key: string): boolean {
  return (key === "key" || key === "property") && !(node as { computed?: boolean }).computed;
}

/** Whether the child at `key` is assigned to. `inTarget` says the same of `node`. */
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

/** The `a` of `a.b.c`. */
function leftmost(node: AnyNode): AnyNode {
  if (node.type === "MemberExpression") return leftmost(node.object);
  return node.type === "TaggedTemplateExpression" ? leftmost(node.tag) : node;
}

function isAwait(node: AnyNode): boolean {
  if (node.type === "ForOfStatement") return node.await;
  return node.type === "AwaitExpression" || (node.type === "VariableDeclaration" && node.kind === "await using");
}

function roleOf(node: Identifier, parent: AnyNode | undefined): IdentifierUse["role"] {
  if (parent?.type === "Property" && parent.shorthand) return "shorthand";
  if (parent?.type === "UnaryExpression" && parent.operator === "typeof") return "typeof";
  return parent?.type === "CallExpression" && parent.callee === node ? "callee" : "read";
}

function memberRead(parent: AnyNode | undefined): string | undefined {
  if (parent?.type !== "MemberExpression" || parent.computed) return undefined;
  return parent.property.type === "Identifier" ? parent.property.name : undefined;
}

/** The argument of a call, if it is a direct `eval` with just one. */
function evalArgument({ callee, arguments: args }: CallExpression): AnyNode | undefined {
  const isEval = callee.type === "Identifier" && callee.name === "eval";
  return isEval && args.length === 1 ? args[0] : undefined;
}

/** Walks a program once, for everything that compiling it depends on. It records the uses of the `tracked` names. */
export function analyseCode(program: Program, tracked: ReadonlySet<string>): CodeAnalysis {
  const found: CodeAnalysis = { uses: [], keywords: [], dynamicImports: [], evals: [], usesMeta: false, awaits: false };
  /** A stack of the tracked names that the enclosing scopes declare. */
  const shadowed: string[] = [];
  const constructors = new Set<AnyNode>();

  function recordUse(node: Identifier, parent: AnyNode | undefined, inTarget: boolean): void {
    if (!tracked.has(node.name) || shadowed.includes(node.name)) return;
    const readRole = constructors.has(node) ? "constructor" : roleOf(node, parent);
    found.uses.push({ node, role: inTarget ? "write" : readRole, member: memberRead(parent) });
  }

  function recordEval(call: CallExpression): void {
    const argument = evalArgument(call);
    if (!argument) return;
    const visible = [...tracked].filter((name) => !shadowed.includes(name));
    found.evals.push({ call, argumentEnd: argument.end, visible });
  }

  function recordSyntax(node: AnyNode, inFunction: boolean): void {
    if (node.type === "NewExpression") {
      constructors.add(leftmost(node.callee));
    } else if (node.type === "CallExpression") {
      recordEval(node);
    } else if (node.type === "ImportExpression") {
      found.keywords.push(node.start);
      if (node.source.type === "Literal") found.dynamicImports.push(String(node.source.value));
    } else if (node.type === "MetaProperty" && node.meta.name === "import") {
      found.keywords.push(node.start);
      found.usesMeta = true;
    } else if (!inFunction && isAwait(node)) {
      found.awaits = true;
    }
  }

  function visit(node: AnyNode, parent: AnyNode | undefined, inTarget: boolean, inFunction: boolean): void {
    if (node.type === "Identifier") {
      recordUse(node, parent, inTarget);
      return;
    }
    if (node.type === "Literal") return;
    recordSyntax(node, inFunction);
    // What a switch tests is outside the scope of its cases.
    if (node.type === "SwitchStatement") visit(node.discriminant, node, false, inFunction);

    const outerDepth = shadowed.length;
    for (const name of namesScopedTo(node, parent) ?? []) {
      if (tracked.has(name)) shadowed.push(name);
    }
    const childInFunction = inFunction || "params" in node;
    for (const key of childKeys(node)) {
      const value: unknown = node[key as keyof AnyNode];
      if (typeof value !== "object" || value === null || isPropertyName(node, key)) continue;
      const childInTarget = isTarget(node, key, inTarget);
      if (Array.isArray(value)) {
        for (const child of value as (AnyNode | null)[]) {
          if (child) visit(child, node, childInTarget, childInFunction);
        }
      } else {
        visit(value as AnyNode, node, childInTarget, childInFunction);
      }
    }
    shadowed.length = outerDepth;
  }

  visit(program, undefined, false, false);
  return found;
}
