// Works out the facts of a file's type errors. This loads the parser, so it is only ever imported dynamically.
import type { Variable } from "@typescript-eslint/scope-manager";
import { categoryOf, IMPLICIT_ANY } from "../compiler/codes.ts";
import type { Program } from "../compiler/compiler.ts";
import type { Answers, CalleeAnswer, TypeAnswer } from "../compiler/questions.ts";
import type { Diagnostic } from "../model/checked.ts";
import type { Facts } from "../model/facts.ts";
import { languageOfFile } from "../model/language.ts";
import type { UnitFile } from "../model/unit.ts";
import { analyse, isCall, nodeAt, nodesOf, statementAround, type Analysis } from "../outline/analysis.ts";
import { nameOf, rangeOf, type Node } from "../syntax/tree.ts";
import { direct, Flow, topLevelNames, type Feed, type Sources } from "./flow.ts";
import { gapsOf } from "./gaps.ts";
import { subjectOf, type Subject } from "./subject.ts";

/** With no runtime or no types for JSX, the compiler knows nothing of `key`, `ref` or `children`. */
const JSX_IS_UNTYPED = new Set([2874, 2875, 7026]);
/** Not all of one of these is shown, so nothing is known of its members. */
const BODIES_OF_TYPES = new Set(["ClassBody", "TSInterfaceBody", "TSTypeLiteral"]);
const DATA_LITERALS = new Set(["ArrayExpression", "ObjectExpression"]);

export interface FactsContext {
  program: Program;
  isLibraryFile: (path: string) => boolean;
}

/** Gives the facts of any of a file's diagnostics. `all` of them show where its holes are. */
export async function factFinder(
  file: UnitFile,
  all: readonly Diagnostic[],
  context: FactsContext,
): Promise<(diagnostic: Diagnostic) => Promise<Facts | undefined>> {
  const analysis = analyse(file.text, languageOfFile(file.path) ?? "ts");
  if (!analysis) return () => Promise.resolve(undefined);
  const finder = new FactFinder(file.path, analysis, all, context);
  await finder.askAboutCallees();
  return (diagnostic) => finder.factsOf(diagnostic);
}

/** The two sides of an error: what the code has, and what its place calls for. */
interface Sides {
  actual: Feed[];
  expected: Feed[];
  /** The nodes whose type, and whose expected type, to ask for. */
  typed?: Node;
  placed?: Node;
}

class FactFinder {
  readonly #path: string;
  readonly #analysis: Analysis;
  readonly #context: FactsContext;
  readonly #flow: Flow;
  readonly #callees = new Map<Node, CalleeAnswer | undefined>();
  /** The undefined names, the modules that are not found, and the variables that have no type. */
  readonly #holes: Set<Node>;
  readonly #jsxIsUntyped: boolean;

  constructor(path: string, analysis: Analysis, all: readonly Diagnostic[], context: FactsContext) {
    this.#path = path;
    this.#analysis = analysis;
    this.#context = context;
    this.#flow = new Flow(analysis, (callee) => this.#callees.get(callee)?.isFixed ?? true);
    const unresolved = all.filter(
      (item) => ["undefined-name", "missing-module"].includes(categoryOf(item)) || IMPLICIT_ANY.has(item.code),
    );
    // A variable that is marked with its `...` or its default value begins the range, or stands just inside it.
    const starts = new Set(unresolved.map(({ start }) => nameIn(nodeAt({ start, end: start }, analysis)).range[0]));
    this.#holes = new Set(nodesOf(analysis).filter((node) => starts.has(node.range[0]) && isLeaf(node)));
    this.#jsxIsUntyped = all.some(({ code }) => JSX_IS_UNTYPED.has(code));
  }

  async askAboutCallees(): Promise<void> {
    const callees = nodesOf(this.#analysis).flatMap((node) => {
      if (node.type === "JSXOpeningElement") return node.name;
      return isCall(node) ? node.callee : [];
    });
    await Promise.all(callees.map(async (callee) => this.#callees.set(callee, await this.#ask("callee", callee))));
  }

  async factsOf(diagnostic: Diagnostic): Promise<Facts> {
    const subject = subjectOf(diagnostic, this.#analysis);
    const sides = this.#sidesOf(subject);
    const actual = this.#flow.sourcesOf(sides.actual);
    const expected = this.#flow.sourcesOf(sides.expected);
    const both = { all: new Set([...actual.all, ...expected.all]) };
    const [has, wants] = await Promise.all([this.#ask("type", sides.typed), this.#ask("expected", sides.placed)]);
    const owner = subject.kind === "key" ? wants : has;
    const isOfMember = subject.kind === "member" || subject.kind === "key";

    const facts: Facts = {
      involvesLibrary: this.#isLibrary(has) || this.#isLibrary(wants) || (await this.#reachesLibrary(both)),
      names: topLevelNames(both, this.#analysis),
      hasGap: this.#hasGap(subject, diagnostic, both),
    };
    if (isOfMember) facts.member = this.#memberOf(subject, owner);
    // An array or an object is one whatever it holds.
    const isWrongKind = wants?.admitsNoData === true && DATA_LITERALS.has(sides.typed?.type ?? "");
    if (!isWrongKind && this.#restsOnHole(actual)) facts.inferredFromHole = "actual";
    else if (wants?.kind !== "primitive" && this.#restsOnHole(expected)) facts.inferredFromHole = "expected";
    const looseType = looseTypeOf(has, wants, facts.inferredFromHole !== undefined && !isOfMember);
    const hasEmptyArray = [...both.all].some((node) => node.type === "ArrayExpression" && node.elements.length === 0);
    if (looseType === "unknown" || (looseType && (hasEmptyArray || facts.inferredFromHole))) {
      facts.looseType = looseType;
    }
    if (subject.kind === "value" && this.#namesParameter(subject.value)) facts.namesParameter = true;
    const variable = this.#analysis.variables.get(nodeAt(diagnostic, this.#analysis));
    if (variable?.defs[0]?.type === "ImportBinding") facts.isImported = true;
    if (variable && hidesParameter(variable)) facts.hidesParameter = true;
    if (this.#isLibrary(has) && has?.name === wants?.name && has?.file !== wants?.file) facts.areTwins = true;
    if (wants?.isBooleanOrLiteral) facts.mayBeCoerced = true;
    if (has?.isUnion) facts.isOfUnion = true;
    return facts;
  }

  #sidesOf(subject: Subject): Sides {
    switch (subject.kind) {
      case "member": {
        const { owner } = subject;
        const actual = owner.type === "ObjectPattern" ? this.#flow.originOf(owner) : direct(owner);
        return { actual, expected: [], typed: owner };
      }
      case "key":
        return { actual: this.#flow.contextOf(subject.object), expected: [], placed: subject.object };
      case "arity":
        return { actual: direct(...subject.calls.filter(isCall).map(({ callee }) => callee)), expected: [] };
      case "value": {
        const { value } = subject;
        const isExpression = /Expression|Literal$|^Identifier/.test(value.type) && !value.type.startsWith("TS");
        const expected = this.#flow.contextOf(value);
        return { actual: direct(value), expected, ...(isExpression && { typed: value, placed: value }) };
      }
    }
  }

  #ask<Q extends keyof Answers>(question: Q, node: Node | undefined): Promise<Answers[Q] | undefined> {
    return node ? this.#context.program.ask(question, this.#path, rangeOf(node)) : Promise.resolve(undefined);
  }

  #isLibrary(declared: { file?: string | undefined } | undefined): boolean {
    return declared?.file !== undefined && this.#context.isLibraryFile(declared.file);
  }

  #memberOf(subject: Subject & { name: string }, type: TypeAnswer | undefined): Facts["member"] {
    const { name } = subject;
    const isSet = nodesOf(this.#analysis).some(
      (node) =>
        node.type === "AssignmentExpression" &&
        node.left.type === "MemberExpression" &&
        nameOf(node.left.property) === name,
    );
    const isCalled = subject.kind === "member" && subject.isCalled;
    const use = (isSet && "set") || (isCalled && "called") || "read";
    if (subject.kind === "member" && subject.owner.type === "MetaProperty") return { name, use, owner: "import.meta" };
    if (type?.kind === "module") return { name, use, owner: "module" };
    return { name, use, owner: this.#isLibrary(type) ? "library" : "other" };
  }

  async #reachesLibrary({ all }: Pick<Sources, "all">): Promise<boolean> {
    const nodes = [...all];
    if (nodes.some((node) => this.#isLibrary(this.#callees.get(node)))) return true;
    const { parents, free } = this.#analysis;
    const imported = nodes.filter((node) => node.type === "Identifier" && parents.get(node)?.type.startsWith("Import"));
    const globals = free.map(({ node }) => node).filter((node) => all.has(node));
    const symbols = await Promise.all([...imported, ...globals].map((node) => this.#ask("symbol", node)));
    return symbols.some((symbol) => this.#isLibrary(symbol));
  }

  /** A hole has any type, which is never wrong itself. What the compiler infers from it may be. */
  #restsOnHole({ all, inferredFrom }: Sources): boolean {
    const isInferred = [...this.#holes].some((hole) => inferredFrom.has(hole));
    const isPartlyShown = [...gapsOf(this.#analysis)].some((gap) => all.has(gap) && BODIES_OF_TYPES.has(gap.type));
    const isJsx = this.#jsxIsUntyped && [...all].some(({ type }) => type.startsWith("JSX"));
    return isInferred || isPartlyShown || isJsx;
  }

  #hasGap(subject: Subject, diagnostic: Diagnostic, { all }: Pick<Sources, "all">): boolean {
    const gaps = gapsOf(this.#analysis);
    if (subject.kind === "arity") return subject.calls.some((call) => gaps.has(call));
    const statement = statementAround(nodeAt(diagnostic, this.#analysis), this.#analysis);
    const [start, end] = subject.kind === "member" || !statement ? [0, 0] : statement.range;
    return [...gaps].some((gap) => all.has(gap) || (start <= gap.range[0] && gap.range[1] <= end));
  }

  #namesParameter(value: Node): boolean {
    const call = this.#analysis.parents.get(value);
    if (!isCall(call) || value.type !== "Identifier") return false;
    const index = call.arguments.findIndex((argument) => argument === value);
    return this.#callees.get(call.callee)?.parameters[index] === nameOf(value);
  }
}

function hidesParameter({ name, scope }: Variable): boolean {
  let outer = scope.upper;
  while (outer && !outer.set.has(name)) outer = outer.upper;
  const hidden = outer?.set.get(name);
  return hidden?.defs[0]?.type === "Parameter" && hidden.references.length === 0;
}

function nameIn(node: Node): Node {
  return node.type === "RestElement" ? node.argument : node;
}

function isLeaf({ type }: Node): boolean {
  return ["Identifier", "JSXIdentifier", "Literal", "ThisExpression"].includes(type);
}

/** `Set<unknown>` is a loose `Set<number>`, but is no other kind of value, unless it was inferred from a hole. */
function looseTypeOf(
  has: TypeAnswer | undefined,
  wants: TypeAnswer | undefined,
  isFromHole: boolean,
): Facts["looseType"] {
  const isSameKind = has?.name !== undefined && has.name === wants?.name;
  if (has?.kind === "unknown" || (has?.holdsUnknown && isSameKind)) return "unknown";
  if (isFromHole && wants?.holdsUnknown) return "unknown";
  return has?.kind === "never" || wants?.kind === "never" ? "never" : undefined;
}
