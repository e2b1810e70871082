import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { isExampleComment, type DocComments } from "./doc-comment.ts";
import type { DocumentedSymbol } from "../../model/example.ts";
import type { Language } from "../../model/language.ts";
import type { Export } from "../../model/module-facts.ts";
import { exportsOf, startOfCode } from "../../syntax/module-facts.ts";
import { parse } from "../../syntax/parse.ts";
import { boundNames, childrenOf, isAugmentation, nameOf, unwrapExport, type Node } from "../../syntax/tree.ts";

/** The doc comments that may hold examples, at any depth, each with the symbol that it stands on. */
export function parsedComments(text: string, language: Language): DocComments {
  const { program, comments, error } = parse(text, language);
  const exports = program ? exportsOf(program) : [];
  const found = comments()
    .filter(({ start, end }) => isExampleComment(text.slice(start, end)))
    .map((range) => {
      const symbol = program && symbolAt(program, startOfCode(text, range.end), exports);
      return { ...range, ...(symbol && { symbol }) };
    });
  return { comments: found, error };
}

/** The nodes around `offset`, outermost first, down to the named one that begins there. */
function ancestry(program: TSESTree.Program, offset: number): Node[] {
  const nodes: Node[] = [];
  for (let node: Node | undefined = program; node;) {
    nodes.push(node);
    if (startOf(node) === offset && ownName(node) !== undefined) break;
    const inner = firstDeclared(node);
    if (inner && startOf(node) === offset) offset = startOf(inner);
    node = childrenOf(node).find((child) => startOf(child) <= offset && offset < child.range[1]);
  }
  return nodes;
}

/** A decorator before `export` is outside the range of both the export and its class. */
function startOf(node: Node): number {
  const inner = unwrapExport(node);
  return Math.min(node.range[0], ("decorators" in inner && inner.decorators[0]?.range[0]) || Infinity);
}

function firstDeclared(node: Node): Node | undefined {
  if (node.type === "VariableDeclaration") return node.declarations[0];
  return unwrapExport(node) === node ? undefined : unwrapExport(node);
}

function ownName(node: Node): string | undefined {
  if (isAugmentation(node)) return undefined;
  if (node.type === "AssignmentExpression")
    return nameOf(node.left)?.replace(/^(module\.)?exports\.|(?<=\.)prototype\./, "");
  if (node.type === "ExportSpecifier") return nameOf(node.exported);
  if ("key" in node) return nameOf(node.key);
  return "id" in node && node.type !== "FunctionExpression" ? nameOf(node.id) : undefined;
}

function symbolAt(program: TSESTree.Program, offset: number, exports: readonly Export[]): DocumentedSymbol | undefined {
  const nodes = ancestry(program, offset);
  const named = nodes.filter((node) => ownName(node) !== undefined);
  const path = named.flatMap((node) => (ownName(node) === "module.exports" ? [] : ownName(node)!.split(".")));
  if (path.length === 0) return defaultSymbol(nodes[1], named[0]);

  const candidates = exports.filter(({ name, declaration }) => (declaration?.name ?? name) === path[0]);
  const exportedAs = (
    candidates.find(({ name }) => name === path[0]) ??
    candidates[0] ??
    exports.find(({ name }) => name === path[0])
  )?.name;
  const namespaces = named.slice(0, -1);
  const visible = nodes.findLast(({ type }) => type === "ExportNamedDeclaration" || type === "TSModuleBlock");
  const inNamespace =
    namespaces.length > 0 &&
    namespaces.every(({ type }) => type === "TSModuleDeclaration") &&
    visible?.type === "ExportNamedDeclaration";
  const isModule = program.body.some(({ type }) => /^(Import|Export)/.test(type));
  const unexported =
    exportedAs === undefined && (isModule || exports.length > 0) && boundNames(nodes[1]!).includes(path[0]!);
  return {
    path,
    ...(exportedAs !== undefined && { exportedAs }),
    ...(unexported && { unexported }),
    ...(unexported && !isModule && { commonjs: true }),
    ...(inNamespace && { inNamespace }),
  };
}

/** `export default` of an expression, or `module.exports =`, whose function or class may have one. */
function defaultSymbol(statement: Node | undefined, assignment: Node | undefined): DocumentedSymbol | undefined {
  if (statement?.type === "ExportDefaultDeclaration") {
    const { declaration } = statement;
    return declaration.type === "Identifier"
      ? { path: [declaration.name], exportedAs: "default" }
      : { path: ["default"] };
  }
  const value = assignment?.type === "AssignmentExpression" ? assignment.right : undefined;
  const name = value && nameOf("id" in value ? value.id : value);
  return name ? { path: [name], exportedAs: "default" } : undefined;
}
