import type { AnyNode, CallExpression, Identifier, Program } from "acorn";
import { KEYS } from "eslint-visitor-keys";
import { isShadowed, referencesTo } from "./scopes.ts";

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

type Children = Record<string, AnyNode | (AnyNode | null)[] | null | undefined>;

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

/** Walks a program for everything that compiling it depends on. It records the uses of the `tracked` names. */
export function analyseCode(program: Program, tracked: ReadonlySet<string>): CodeAnalysis {
  const found: CodeAnalysis = { uses: [], keywords: [], dynamicImports: [], evals: [], usesMeta: false, awaits: false };
  const constructors = new Set<AnyNode>();
  const candidates: { node: Identifier; parent: AnyNode | undefined }[] = [];
  const evalCalls: CallExpression[] = [];

  function recordSyntax(node: AnyNode, inFunction: boolean): void {
    if (node.type === "NewExpression") {
      constructors.add(leftmost(node.callee));
    } else if (node.type === "CallExpression") {
      if (evalArgument(node)) evalCalls.push(node);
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

  function visit(node: AnyNode, parent: AnyNode | undefined, inFunction: boolean): void {
    // `export { a }` is no use of `a`: it goes with the rest of the module's interface.
    if (node.type === "ExportSpecifier") return;
    if (node.type !== "Identifier") recordSyntax(node, inFunction);
    else if (tracked.has(node.name)) candidates.push({ node, parent });
    const childInFunction = inFunction || "params" in node;
    for (const key of KEYS[node.type] ?? []) {
      const value = (node as unknown as Children)[key];
      if (Array.isArray(value)) {
        for (const child of value) if (child) visit(child, node, childInFunction);
      } else if (value) {
        visit(value, node, childInFunction);
      }
    }
  }

  visit(program, undefined, false);
  if (tracked.size === 0 || candidates.length + evalCalls.length === 0) return found;

  const references = referencesTo(new Set([...tracked, "eval"]), program, found.keywords.length > 0);
  for (const { node, parent } of candidates) {
    const reference = references.get(node);
    if (!reference) continue;
    const readRole = constructors.has(node) ? "constructor" : roleOf(node, parent);
    found.uses.push({ node, role: reference.isWrite() ? "write" : readRole, member: memberRead(parent) });
  }
  for (const call of evalCalls) {
    const scope = references.get(call.callee)?.from;
    const argument = evalArgument(call);
    if (!scope || !argument) continue;
    const visible = [...tracked].filter((name) => !isShadowed(name, scope));
    found.evals.push({ call, argumentEnd: argument.end, visible });
  }
  return found;
}
