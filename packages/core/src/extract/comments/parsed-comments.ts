import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { DocumentedSymbol } from "../../model/example.ts";
import type { Language } from "../../model/language.ts";
import type { Export } from "../../model/module-facts.ts";
import { exportsOf } from "../../syntax/exports.ts";
import { startOfCode } from "../../syntax/module-facts.ts";
import { parseAroundComments } from "../../syntax/parse.ts";
import { boundNames, childrenOf, isAugmentation, nameOf, unwrapExport, type Node } from "../../syntax/tree.ts";
import { isExampleComment, type DocComments } from "./doc-comment.ts";

interface Named {
  node: Node;
  /** It may have dots, as in `namespace A.B` or `A.b = ...`. */
  name: string;
}

const PROPERTY =
  /^(?:Property|TSPropertySignature|(?:TSAbstract)?(?:PropertyDefinition|AccessorProperty)|TSEnumMember)$/;

/** The doc comments that may hold examples, at any depth, each with the symbol that it documents. */
export function parsedComments(text: string, language: Language): DocComments {
  const { program, comments, error } = parseAroundComments(text, language, isExampleComment);
  const ranges = comments();
  if (!program) return { comments: ranges.map((range) => ({ ...range, symbol: undefined })), error };
  const exports = exportsOf(program);
  const isEsModule = program.body.some(({ type }) => /^(Import|Export)/.test(type));
  const found = ranges.map((range) => {
    const nodes = ancestry(program, startOfCode(text, range.end));
    const onProperty = PROPERTY.test(nodes.at(-1)?.type ?? "");
    return { ...range, symbol: symbolOf(nodes, exports, isEsModule), ...(onProperty && { onProperty }) };
  });
  return { comments: found, error };
}

/** The nodes around `start`, from the top-level statement down to the named node that begins there. */
function ancestry(program: TSESTree.Program, start: number): Node[] {
  const nodes: Node[] = [];
  let offset = start;
  let node = childAt(program, offset);
  while (node) {
    nodes.push(node);
    if (startOf(node) === offset) {
      if (ownName(node) !== undefined) break;
      // A comment on `export const a` documents `a`.
      const declared = firstDeclared(node);
      if (declared) offset = startOf(declared);
    }
    node = childAt(node, offset);
  }
  return nodes;
}

function childAt(node: Node, offset: number): Node | undefined {
  return childrenOf(node).find((child) => offset < child.range[1] && startOf(child) <= offset);
}

/** A decorator before `export` is outside the range of both the export and its class. */
function startOf(node: Node): number {
  const declaration = unwrapExport(node);
  const decorator = "decorators" in declaration ? declaration.decorators[0] : undefined;
  return Math.min(node.range[0], decorator?.range[0] ?? Infinity);
}

function firstDeclared(node: Node): Node | undefined {
  if (node.type === "VariableDeclaration") return node.declarations[0];
  const declaration = unwrapExport(node);
  return declaration === node ? undefined : declaration;
}

function ownName(node: Node): string | undefined {
  if (isAugmentation(node)) return undefined;
  if (node.type === "AssignmentExpression") {
    return nameOf(node.left)?.replace(/^(module\.)?exports\.|(?<=\.)prototype\./, "");
  }
  if (node.type === "ExportSpecifier") return nameOf(node.exported);
  if ("key" in node) return nameOf(node.key);
  return "id" in node && node.type !== "FunctionExpression" ? nameOf(node.id) : undefined;
}

function symbolOf(nodes: Node[], exports: readonly Export[], isEsModule: boolean): DocumentedSymbol | undefined {
  const [statement] = nodes;
  if (!statement) return undefined;
  const named = nodes.flatMap((node): Named | [] => {
    const name = ownName(node);
    return name === undefined ? [] : { node, name };
  });
  const path = named.flatMap(({ name }) => (name === "module.exports" ? [] : name.split(".")));
  const [topName] = path;
  if (topName === undefined) return defaultSymbol(statement, named[0]?.node);

  const symbol: DocumentedSymbol = { path };
  const exportedAs = exportedName(topName, exports);
  const isModule = isEsModule || exports.length > 0;
  if (exportedAs !== undefined) {
    symbol.exportedAs = exportedAs;
  } else if (isModule && boundNames(statement).includes(topName)) {
    symbol.unexported = true;
    if (!isEsModule) symbol.commonjs = true;
  }
  if (isNamespaceExport(nodes, named)) symbol.inNamespace = true;
  return symbol;
}

/** Of several names that a declaration is exported under, its own is preferred. */
function exportedName(local: string, exports: readonly Export[]): string | undefined {
  const isNamedSo = ({ name }: Export): boolean => name === local;
  const ofDeclaration = exports.filter(({ name, declaration }) => (declaration?.name ?? name) === local);
  const found = ofDeclaration.find(isNamedSo) ?? ofDeclaration[0] ?? exports.find(isNamedSo);
  return found?.name;
}

function isNamespaceExport(nodes: readonly Node[], named: readonly Named[]): boolean {
  const owners = named.slice(0, -1);
  const isInNamespaces = owners.length > 0 && owners.every(({ node }) => node.type === "TSModuleDeclaration");
  const innermost = nodes.findLast(({ type }) => type === "ExportNamedDeclaration" || type === "TSModuleBlock");
  return isInNamespaces && innermost?.type === "ExportNamedDeclaration";
}

/** For `export default` of an expression, and for `module.exports =`, whose function or class may have a name. */
function defaultSymbol(statement: Node, assignment: Node | undefined): DocumentedSymbol | undefined {
  if (statement.type === "ExportDefaultDeclaration") {
    const { declaration } = statement;
    return declaration.type === "Identifier"
      ? { path: [declaration.name], exportedAs: "default" }
      : { path: ["default"] };
  }
  if (assignment?.type !== "AssignmentExpression") return undefined;
  const { right } = assignment;
  const name = nameOf("id" in right ? right.id : right);
  return name ? { path: [name], exportedAs: "default" } : undefined;
}
