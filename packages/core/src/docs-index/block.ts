// What one example declares, imports and uses. It holds no syntax tree, so an index can keep thousands.
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { insertion, type Edit } from "../base/text/edit.ts";
import type { Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import type { Source } from "../model/example.ts";
import type { Language } from "../model/language.ts";
import {
  isCall,
  isCalled,
  type Analysis,
  type Meaning,
  type Occurrence,
  type TopStatement,
} from "../outline/analysis.ts";
import { gapsOf, isBodiless } from "../semantics/gaps.ts";
import { importedName } from "../syntax/exports.ts";
import { nameOf, rangeOf, specifierOf, unwrapExport, type Node } from "../syntax/tree.ts";

/** A place where a name stands. */
export interface Name extends Meaning, Range {
  called: boolean;
  /** The call, with its arguments, that it is the callee of. */
  call?: Range | undefined;
  /** The member that is read from it. */
  member?: string | undefined;
  /** Where the name is also a key, an import or an export, what must follow it for it to become another name. */
  joint?: string | undefined;
}

export interface Declared extends Name {
  /** The same for two that declare a name in the same way. Only an import, a call and `new` have one. */
  form?: string | undefined;
  /** Its value is written out, as `1` and `[]` are, and so it cannot be called. */
  isData?: boolean;
  /** `name` is `*` for the whole module. */
  imported?: { specifier: string; name: string } | undefined;
}

/** A top-level statement, or one name of an import. */
export interface Statement extends Range {
  /** It is `partial` if data or members are left out of it. A `signature` has no body. */
  kind: "import" | "declaration" | "partial" | "signature" | "interface" | "effect" | "other";
  declares: Declared[];
  uses: Name[];
  /** The generated text and the ranges of code that make it up in another example. */
  pieces: (string | Range)[];
}

export interface Block {
  source: Source;
  code: Excerpt;
  language: Language;
  statements: Statement[];
  /** The names of its parameters and inner variables. */
  locals: ReadonlySet<string>;
  /** The members that it adds to the types of other modules, with `declare module` or `declare global`. */
  augments: string[];
}

const DATA = new Set(["Literal", "TemplateLiteral", "ArrayExpression", "ObjectExpression", "BinaryExpression"]);

export function blockOf(source: Source, code: Excerpt, language: Language, analysis: Analysis): Block {
  const inner = analysis.scopes.scopes.filter(({ type }) => !["global", "module", "class"].includes(type));
  const locals = new Set(inner.flatMap(({ variables }) => variables.map(({ name }) => name)));
  const statements = analysis.statements.flatMap((item) => read(item, analysis));
  return { source, code, language, statements, locals, augments: analysis.program.body.flatMap(membersAddedBy) };
}

function membersAddedBy(statement: Node): string[] {
  if (statement.type !== "TSModuleDeclaration" || statement.kind === "namespace") return [];
  const members = (statement.body?.body ?? [])
    .map(unwrapExport)
    .flatMap((node) => (node.type === "TSInterfaceDeclaration" ? node.body.body : []));
  return members.flatMap((member) => ("key" in member && nameOf(member.key)) || []);
}

export function nameAt({ node, ...occurrence }: Occurrence, analysis: Analysis): Name {
  const parent = analysis.parents.get(node);
  const isQualifier = parent?.type === "TSQualifiedName" && parent.left === node;
  const isOwner = parent?.type === "MemberExpression" && !parent.computed;
  const member = nameOf((isQualifier && parent.right) || (isOwner && parent.property) || undefined);
  const call = isCall(parent) && parent.callee === node ? rangeOf(parent) : undefined;
  return { ...occurrence, called: isCalled(node, analysis), call, member, joint: jointOf(node, analysis) };
}

/** Adds a suffix to a name. Scopes are imitated so, since only the top level can import, export or state a result. */
export function renaming({ name, start, end, joint }: Name, suffix: string): Edit {
  if (joint === "export") return { start, end, text: `${name}${suffix} as ${name}${suffix}` };
  return insertion(end, joint ? `${joint}${name}${suffix}` : suffix);
}

function jointOf(node: Node, { parents }: Analysis): string | undefined {
  const parent = parents.get(node);
  const holder = parent?.type === "AssignmentPattern" && parent.left === node ? parents.get(parent) : parent;
  if (holder?.type === "Property" && holder.shorthand) return ": ";
  const standsAlone = parent?.range[1] === node.range[1];
  if (parent?.type === "ImportSpecifier" && parent.imported.range[0] === node.range[0]) return " as ";
  return parent?.type === "ExportSpecifier" && standsAlone ? "export" : undefined;
}

function read(statement: TopStatement, analysis: Analysis): Statement[] {
  const { node, start, end } = statement;
  const declares = statement.declares.map((item) => nameAt(item, analysis));
  if (node.type === "ImportDeclaration") return importsIn(node, declares);
  const declaration = unwrapExport(node);
  const kind = kindOf(declaration, statement, analysis);
  // A class's decorators may stand before its `export`.
  const code = [{ start, end: node.range[0] }, rangeOf(declaration)];
  return [
    {
      start,
      end,
      kind,
      declares: declares.map((name) => ({ ...name, ...originOf(name, declaration, analysis) })),
      uses: statement.uses.map((use) => nameAt(use, analysis)),
      // A statement that its own example means to throw must not end another.
      pieces: kind === "effect" ? ["try { ", ...code, "\n} catch {}\n"] : [...code, ";\n"],
    },
  ];
}

function importsIn(node: TSESTree.ImportDeclaration, names: readonly Name[]): Statement[] {
  const keyword = node.importKind === "type" ? "import type " : "import ";
  const from = { start: node.source.range[0], end: node.range[1] };
  return node.specifiers.map((clause) => {
    const declares = names.filter(({ start }) => start === clause.local.range[0]);
    const binding = clause.type === "ImportSpecifier" ? ["{ ", rangeOf(clause), " }"] : [rangeOf(clause)];
    return {
      ...rangeOf(node),
      kind: "import",
      declares: declares.map((name) => ({ ...name, ...asImport(node.source.value, importedName(clause)) })),
      uses: [],
      pieces: [keyword, ...binding, " from ", from, "\n"],
    };
  });
}

function kindOf(node: Node, { declares, start, end }: TopStatement, analysis: Analysis): Statement["kind"] {
  if (declares.length === 0) return node.type.endsWith("Statement") ? "effect" : "other";
  if (node.type === "TSInterfaceDeclaration") return "interface";
  const functions =
    node.type === "ClassDeclaration"
      ? node.body.body.filter((item) => item.type === "MethodDefinition").map(({ value }) => value)
      : [node];
  const isShown = (item: Node): boolean => "params" in item && "body" in item && !isBodiless(item, analysis);
  const hasFunctions = functions.some((item) => "params" in item);
  if (hasFunctions && !functions.some(isShown)) return "signature";
  const isPartial = [...gapsOf(analysis)].some(
    ({ type, range }) => type !== "BlockStatement" && start <= range[0] && range[1] <= end,
  );
  return isPartial ? "partial" : "declaration";
}

function originOf({ name }: Name, node: Node, { code }: Analysis): Pick<Declared, "form" | "imported" | "isData"> {
  const [declarator] = node.type === "VariableDeclaration" ? node.declarations : [];
  const value = declarator?.init?.type === "AwaitExpression" ? declarator.init.argument : declarator?.init;
  const specifier = value && specifierOf(value)?.value;
  if (typeof specifier === "string") return asImport(specifier, declarator?.id.type === "Identifier" ? "*" : name);
  if (value && DATA.has(value.type) && nameOf(declarator?.id) === name) return { isData: true };
  // A literal is sample data, which differs from page to page, and so is whatever takes several lines.
  const text = value && isCall(value) ? code.slice(...value.range) : "\n";
  return text.includes("\n") ? {} : { form: text.replaceAll("'", '"') };
}

function asImport(specifier: string, name: string): Pick<Declared, "form" | "imported"> {
  // `require` and a default import are two ways to ask for the whole.
  return { imported: { specifier, name }, form: `${name === "default" ? "*" : name} from ${specifier}` };
}
