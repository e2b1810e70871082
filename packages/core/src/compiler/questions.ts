// What a type checker is asked about one piece of code. Each question is answered here once, for both compilers.
import type { Range } from "../base/text/lines.ts";
import type { Awaitable, Oracle, SyntaxNode, Type, TypeSymbol } from "./oracle.ts";

interface SymbolAnswer {
  /** It is a property, a method, an accessor or a member of an enum. */
  isMember: boolean;
  /** The file that declares it. An import is followed to what it imports. */
  file: string | undefined;
}

export interface TypeAnswer {
  /** A `declared` type has members that someone wrote out, as a class or an interface has and a mapped type has not. */
  kind: "unknown" | "never" | "primitive" | "module" | "declared" | "other";
  name?: string;
  file?: string | undefined;
  /** One of its type arguments, at some depth, is `unknown`. */
  holdsUnknown: boolean;
  isBooleanOrLiteral?: boolean;
  isUnion?: boolean;
  /** Of an expected type: it admits only primitives and functions. */
  admitsNoData?: boolean;
}

export interface CalleeAnswer {
  /** It has one signature and no type parameter, so its arguments make no difference to any type. */
  isFixed: boolean;
  /** The file that declares its first signature, and the names of that one's parameters. */
  file: string | undefined;
  parameters: string[];
}

interface MethodAnswer extends SymbolAnswer {
  /** The name of the outermost declaration around this place, such as a class. */
  owner: string | undefined;
}

/** A member of a type, with the files that declare it or export it. */
interface Property {
  name: string;
  files: string[];
}

/** Each question, with its answer. */
export interface Answers {
  symbol: SymbolAnswer;
  /** Without `null` and `undefined`. A variable that is declared `unknown` is so, however it has been narrowed. */
  type: TypeAnswer;
  /** The type that an expression's place calls for. */
  expected: TypeAnswer;
  callee: CalleeAnswer;
  /** Only for a public member that can be called. */
  method: MethodAnswer;
  /** Only for the name in a declaration: the public members of the type that it declares, or else of the value. */
  members: string[];
  /** Those of a value. There is no answer if its type is not known. */
  properties: Property[];
  /** Those that an object literal, or the attributes of an element, may have in their place. */
  expectedProperties: Property[];
}

/** How deep in a type's arguments `unknown` is looked for. A type may hold itself. */
const DEEPEST_ARGUMENT = 2;

const ANSWERS: { [Q in keyof Answers]: (node: SyntaxNode, oracle: Oracle) => Promise<Answers[Q] | undefined> } = {
  async symbol(node, oracle) {
    const { Alias, Property, Method, Accessor, EnumMember } = oracle.enums.SymbolFlags;
    const found = await oracle.checker.getSymbolAtLocation(node);
    if (!found) return undefined;
    const symbol = found.flags & Alias ? await oracle.checker.getAliasedSymbol(found) : found;
    const isMember = (symbol.flags & (Property | Method | Accessor | EnumMember)) !== 0;
    return { isMember, file: await fileOfSymbol(symbol, oracle) };
  },

  async type(node, oracle) {
    const { checker, enums } = oracle;
    const symbol = await checker.getSymbolAtLocation(node);
    const isVariable = symbol && symbol.flags & enums.SymbolFlags.Variable;
    const declared = isVariable ? await checker.getTypeOfSymbol(symbol) : undefined;
    const isUnknown = declared && declared.flags & enums.TypeFlags.Unknown;
    return describeType(isUnknown ? declared : await checker.getTypeAtLocation(node), oracle);
  },

  async expected(node, oracle) {
    const type = await oracle.checker.getContextualType(node);
    return type && { ...(await describeType(type, oracle)), admitsNoData: await admitsNoData(type, oracle) };
  },

  async callee(node, oracle) {
    const { checker, enums } = oracle;
    const type = await checker.getNonNullableType(await checker.getTypeAtLocation(node));
    const calls = await checker.getSignaturesOfType(type, enums.SignatureKind.Call);
    const constructs = await checker.getSignaturesOfType(type, enums.SignatureKind.Construct);
    const [first, ...others] = calls.concat(constructs);
    if (!first) return undefined;
    return {
      isFixed: others.length === 0 && !first.typeParameters?.length,
      file: first.declaration && (await oracle.fileOf(first.declaration)),
      parameters: (await first.getParameters()).map(({ name }) => name),
    };
  },

  async method(node, oracle) {
    const { checker, enums } = oracle;
    const symbol = await ANSWERS.symbol(node, oracle);
    const member = symbol?.isMember ? await checker.getSymbolAtLocation(node) : undefined;
    if (!symbol || !member || !(await isPublic(member, oracle))) return undefined;
    const type = await checker.getTypeAtLocation(node);
    const mayBeCalled = (type.flags & enums.TypeFlags.Any) !== 0 || (await ANSWERS.callee(node, oracle)) !== undefined;
    return mayBeCalled ? { ...symbol, owner: outermostName(node) } : undefined;
  },

  async members(node, oracle) {
    const { checker, enums } = oracle;
    // In `a.b`, the compiler calls `b` a name too.
    const isDeclaration = node.parent?.name?.pos === node.pos && !node.parent.expression;
    const symbol = isDeclaration ? await checker.getSymbolAtLocation(node) : undefined;
    if (!symbol || symbol.flags & enums.SymbolFlags.Alias) return undefined;
    const isType = symbol.flags & enums.SymbolFlags.Type;
    const type = await (isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol));
    const members = await checker.getPropertiesOfType(type);
    const arePublic = await Promise.all(members.map((member) => isPublic(member, oracle)));
    return members.filter((_, index) => arePublic[index]).map(({ name }) => name);
  },

  async properties(node, oracle) {
    return propertiesOf(await oracle.checker.getTypeAtLocation(node), oracle);
  },

  async expectedProperties(node, oracle) {
    const type = await oracle.checker.getContextualType(node);
    return type && propertiesOf(type, oracle);
  },
};

/** Answers a question about the node that has just this range. There is no answer if no node has. */
export async function answer<Q extends keyof Answers>(
  question: Q,
  file: string,
  range: Range,
  oracle: Oracle,
): Promise<Answers[Q] | undefined> {
  const source = await oracle.sourceFile(file);
  const node = source && innermostNode(source, range);
  const isExact = node?.getStart() === range.start && node.end === range.end;
  return isExact ? ANSWERS[question](node, oracle) : undefined;
}

/** The innermost node that holds all of a range, with the comments before it. */
export function innermostNode<N extends SyntaxNode>(root: N, { start, end }: Range): N {
  const holder = (node: SyntaxNode): SyntaxNode | undefined =>
    node.forEachChild((child) => (child.pos <= start && end <= child.end ? child : undefined));
  let node: SyntaxNode = root;
  for (let inner = holder(node); inner; inner = holder(node)) node = inner;
  return node as N;
}

async function isPublic({ declarations: [declaration] = [] }: TypeSymbol, oracle: Oracle): Promise<boolean> {
  const { Private, Protected } = oracle.enums.ModifierFlags;
  return !declaration || ((await oracle.modifiersOf(declaration)) & (Private | Protected)) === 0;
}

function outermostName({ parent }: SyntaxNode): string | undefined {
  return parent && (outermostName(parent) ?? parent.name?.text);
}

function fileOfSymbol({ declarations: [declaration] = [] }: TypeSymbol, oracle: Oracle): Awaitable<string | undefined> {
  return declaration && oracle.fileOf(declaration);
}

async function admitsNoData(type: Type, oracle: Oracle): Promise<boolean> {
  const { TypeFlags, SignatureKind } = oracle.enums;
  const primitive = TypeFlags.String | TypeFlags.Number | TypeFlags.Literal | TypeFlags.Null | TypeFlags.Undefined;
  const isNoData = async (part: Type): Promise<boolean> =>
    (part.flags & primitive) !== 0 || (await oracle.checker.getSignaturesOfType(part, SignatureKind.Call)).length > 0;
  const parts = type.flags & TypeFlags.Union ? await oracle.partsOf(type) : [type];
  return (await Promise.all(parts.map(isNoData))).every(Boolean);
}

async function describeType(given: Type, oracle: Oracle): Promise<TypeAnswer> {
  const { TypeFlags, SymbolFlags, ObjectFlags } = oracle.enums;
  if (given.flags & TypeFlags.Unknown) return { kind: "unknown", holdsUnknown: true };
  if (given.flags & TypeFlags.Never) return { kind: "never", holdsUnknown: false };
  const type = await oracle.checker.getNonNullableType(given);
  const holdsUnknown = await hasUnknown(type, DEEPEST_ARGUMENT, oracle);
  const isBooleanOrLiteral = (type.flags & (TypeFlags.Boolean | TypeFlags.Literal)) !== 0;
  if (type.flags & (TypeFlags.String | TypeFlags.Number | TypeFlags.Boolean)) {
    return { kind: "primitive", holdsUnknown, isBooleanOrLiteral };
  }
  const parts = type.flags & TypeFlags.UnionOrIntersection ? await oracle.partsOf(type) : [type];
  for (const part of parts) {
    const symbol = (part.objectFlags ?? 0) & ObjectFlags.Mapped ? undefined : await part.getSymbol();
    if (!symbol) continue;
    // The symbol of a file is named by its path, in quotes.
    const isModule = symbol.flags & SymbolFlags.ValueModule && symbol.name.startsWith('"');
    return {
      kind: isModule ? "module" : "declared",
      name: symbol.name,
      file: await fileOfSymbol(symbol, oracle),
      holdsUnknown,
      isUnion: (type.flags & TypeFlags.Union) !== 0,
    };
  }
  return { kind: "other", holdsUnknown, isBooleanOrLiteral };
}

async function hasUnknown(type: Type, depth: number, oracle: Oracle): Promise<boolean> {
  const { TypeFlags, ObjectFlags } = oracle.enums;
  if (type.flags & TypeFlags.Unknown) return true;
  const isReference = (type.objectFlags ?? 0) & ObjectFlags.Reference;
  if (depth === 0) return false;
  const inner = isReference ? await oracle.checker.getTypeArguments(type) : await oracle.aliasArgumentsOf(type);
  const found = await Promise.all(inner.map((argument) => hasUnknown(argument, depth - 1, oracle)));
  return found.includes(true);
}

/** A union has those of each of its members. */
async function propertiesOf(given: Type, oracle: Oracle): Promise<Property[] | undefined> {
  const { checker, enums } = oracle;
  if (given.flags & enums.TypeFlags.Any) return undefined;
  const type = await checker.getNonNullableType(given);
  const parts = type.flags & enums.TypeFlags.UnionOrIntersection ? await oracle.partsOf(type) : [type];
  const lists = parts.map(async (part) => checker.getPropertiesOfType(await checker.getApparentType(part)));
  const properties = (await Promise.all(lists)).flat().map(async (symbol) => {
    const target = symbol.flags & enums.SymbolFlags.Alias ? await checker.getAliasedSymbol(symbol) : undefined;
    const declarations = [...(symbol.declarations ?? []), ...(target?.declarations ?? [])];
    return { name: symbol.name, files: await Promise.all(declarations.map(async (item) => oracle.fileOf(item))) };
  });
  return Promise.all(properties);
}
