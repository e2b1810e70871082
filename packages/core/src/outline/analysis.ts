// The tree and the scopes of code that parses, with the ways to get about in them.
import type { Reference, ScopeManager, Variable } from "@typescript-eslint/scope-manager";
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { getOrCreate, lastAtOrBefore } from "../base/collections.ts";
import type { Range } from "../base/text/lines.ts";
import type { Language } from "../model/language.ts";
import { parse } from "../syntax/parse.ts";
import { childrenOf, rangeOf, unwrapExport, walk, type Node } from "../syntax/tree.ts";
import { scopesOf } from "./names.ts";

/** A name, and its meaning. TypeScript keeps values and types apart, and some names are both. */
export interface Meaning {
  name: string;
  asValue: boolean;
  asType: boolean;
}

/** A place where a name is declared or used. */
export interface Occurrence extends Meaning, Range {
  node: Node;
}

/** A top-level statement, with the top-level and free names in it. */
export interface TopStatement extends Range {
  node: Node;
  declares: Occurrence[];
  uses: Occurrence[];
}

/** Offsets are into `code`. */
export interface Analysis {
  code: string;
  program: TSESTree.Program;
  comments: Range[];
  statements: TopStatement[];
  /** The uses of names that the code does not declare. */
  free: Occurrence[];
  /** Every node but the program, with its parent. A node comes after its parent. */
  parents: ReadonlyMap<Node, Node>;
  scopes: ScopeManager;
  /** By identifier, the variable that it declares or refers to. */
  variables: ReadonlyMap<Node, Variable>;
}

const analyses = new WeakMap<TSESTree.Program, Analysis | undefined>();

/** `undefined` if the code has a syntax error. */
export function analyse(code: string, language: Language): Analysis | undefined {
  const { program, error, comments } = parse(code, language);
  if (!program || error) return undefined;
  return getOrCreate(analyses, program, () => {
    const scopes = scopesOf(program);
    return (
      scopes && {
        code,
        program,
        comments: comments(),
        scopes,
        parents: parentsIn(program),
        ...namesIn(program, scopes),
      }
    );
  });
}

function parentsIn(program: Node): Map<Node, Node> {
  const parents = new Map<Node, Node>();
  walk(program, (node) => {
    for (const child of childrenOf(node)) parents.set(child, node);
  });
  return parents;
}

function namesIn(
  { body }: TSESTree.Program,
  manager: ScopeManager,
): Pick<Analysis, "statements" | "free" | "variables"> {
  const statements = body.map((node): TopStatement => ({ ...statementRange(node), node, declares: [], uses: [] }));
  const statementOf = ({ start }: Range): TopStatement | undefined =>
    statements[lastAtOrBefore(statements, start, (statement) => statement.start)];
  const declarations = (manager.globalScope?.childScopes[0]?.variables ?? []).flatMap(declarationsOf);
  for (const declaration of declarations) statementOf(declaration)?.declares.push(declaration);

  const declaring = new Set(declarations.map(({ node }) => node));
  const variables = new Map<Node, Variable>();
  for (const variable of manager.scopes.flatMap((scope) => scope.variables)) {
    for (const identifier of variable.identifiers) variables.set(identifier, variable);
  }
  const free: Occurrence[] = [];
  const references = manager.scopes.flatMap((scope) => scope.references);
  for (const reference of references.sort((a, b) => a.identifier.range[0] - b.identifier.range[0])) {
    const { identifier, resolved } = reference;
    // The scope manager takes `as const` for a use of a type, and an initial value for a use of its variable.
    if (identifier.name === "const" || variables.has(identifier)) continue;
    const use = useOf(reference);
    if (resolved) variables.set(identifier, resolved);
    else free.push(use);
    // Inside a class, its name is a second variable with the same declaration.
    if (resolved?.identifiers.some((item) => declaring.has(item)) ?? true) statementOf(use)?.uses.push(use);
  }
  return { statements, free, variables };
}

/** The parser leaves out of an `export` the decorators that stand before it. */
function statementRange(node: Node): Range {
  const declaration = unwrapExport(node);
  const [decorator] = declaration.type === "ClassDeclaration" ? declaration.decorators : [];
  const { start, end } = rangeOf(node);
  return { start: Math.min(start, decorator?.range[0] ?? start), end };
}

export function declarationsOf({ name, defs }: Variable): Occurrence[] {
  return defs.map((definition) =>
    occurrence(definition.name, {
      name,
      asValue: definition.isVariableDefinition,
      asType: definition.isTypeDefinition,
    }),
  );
}

export function useOf({ identifier, isValueReference, isTypeReference }: Reference): Occurrence {
  return occurrence(identifier, { name: identifier.name, asValue: isValueReference, asType: isTypeReference });
}

/** The range of an identifier's node takes in its type annotation, and this one does not. */
function occurrence(node: Node, meaning: Meaning): Occurrence {
  const [start] = node.range;
  return { ...meaning, start, end: start + meaning.name.length, node };
}

/** Whether a declaration gives what a use needs, or whether two declarations are of the same thing. */
export function sharesMeaning(a: Meaning, b: Meaning): boolean {
  return a.name === b.name && ((a.asValue && b.asValue) || (a.asType && b.asType));
}

export function nodesOf({ parents }: Analysis): Node[] {
  return [...parents.keys()];
}

/** The nodes around a node, innermost first. */
export function ancestorsOf(node: Node, { parents }: Analysis): Node[] {
  const ancestors: Node[] = [];
  for (let outer = parents.get(node); outer; outer = parents.get(outer)) ancestors.push(outer);
  return ancestors;
}

/** The innermost node that holds all of a range. */
export function nodeAt({ start, end }: Range, { program }: Analysis): Node {
  const holder = (node: Node): Node | undefined =>
    childrenOf(node).find(({ range }) => range[0] <= start && end <= range[1] && start < range[1]);
  let node: Node = program;
  for (let inner = holder(node); inner; inner = holder(node)) node = inner;
  return node;
}

/** The innermost statement or member of a class that a node is, or is in. */
export function statementAround(node: Node, analysis: Analysis): Node | undefined {
  const isStatement = ({ type }: Node): boolean =>
    type !== "BlockStatement" && /(?:Statement|(?<!TypeParameter)Declaration|Definition)$/.test(type);
  return [node, ...ancestorsOf(node, analysis)].find(isStatement);
}

export function isCall(node: Node | undefined): node is TSESTree.CallExpression | TSESTree.NewExpression {
  return node?.type === "CallExpression" || node?.type === "NewExpression";
}

/** Whether a node is what a call, `new` or a tagged template calls. */
export function isCalled(node: Node, { parents }: Analysis): boolean {
  const parent = parents.get(node);
  if (parent?.type === "TaggedTemplateExpression") return parent.tag === node;
  return isCall(parent) && parent.callee === node;
}

export function isFunction(
  node: Node | undefined,
): node is TSESTree.ArrowFunctionExpression | TSESTree.FunctionDeclaration | TSESTree.FunctionExpression {
  return ["ArrowFunctionExpression", "FunctionDeclaration", "FunctionExpression"].includes(node?.type ?? "");
}
