import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Language } from "../model/language.ts";
import type { Export, ModuleFacts } from "../model/module-facts.ts";
import { parse } from "./parse.ts";
import { boundNames, isAugmentation, nameOf, specifierOf, unwrapExport, walk, type Node } from "./tree.ts";

export function moduleFacts(text: string, language: Language): ModuleFacts {
  const { program, comments } = parse(text, language);
  if (!program) return { exports: [], stars: [], imports: [], ambient: true };
  const docCommentEnds = comments()
    .filter(({ start }) => text.startsWith("/**", start))
    .map(({ end }) => end);
  const documented = new Set(docCommentEnds.map((end) => startOfCode(text, end)));

  const facts: ModuleFacts = { exports: exportsOf(program, documented), stars: [], imports: [], ambient: false };
  for (const statement of program.body) {
    if (statement.type === "ExportAllDeclaration" && !statement.exported) facts.stars.push(statement.source.value);
    facts.ambient ||= isAugmentation(statement);
    if (!statement.type.startsWith("Export") || !specifierOf(statement))
      walk(statement, (node) => addImport(node, facts));
  }
  const isModule = facts.imports.length > 0 || program.body.some(({ type }) => type.includes("Export"));
  facts.ambient ||= !isModule && facts.exports.length === 0;
  return facts;
}

/** The first offset from `at` on that is neither white space nor a comment. */
export function startOfCode(text: string, at: number): number {
  const trivia = /\s+|\/\/.*|\/\*[^]*?\*\//y;
  for (trivia.lastIndex = at; trivia.test(text);) at = trivia.lastIndex;
  return at;
}

function addImport(node: Node, facts: ModuleFacts): void {
  const specifier = specifierOf(node)?.value;
  if (specifier === undefined) return;
  const names = node.type === "ImportDeclaration" ? node.specifiers.map(importedName) : ["*"];
  facts.imports.push({ specifier, ...(!names.includes("*") && { names }) });
}

export function importedName(clause: TSESTree.ImportClause): string {
  if (clause.type === "ImportSpecifier") return nameOf(clause.imported)!;
  return clause.type === "ImportDefaultSpecifier" ? "default" : "*";
}

/** `documented` holds the offsets of the nodes that a doc comment stands on. */
export function exportsOf(program: TSESTree.Program, documented: ReadonlySet<number> = new Set()): Export[] {
  const origins = new Map<string, Omit<Export, "name">>();
  const declare = (name: string, { range: [offset] }: Node): void => {
    // Overloads, and a type and a value of one name, are one export.
    const declaration = origins.get(name)?.declaration ?? { name, offset, documented: false };
    declaration.documented ||= documented.has(offset);
    origins.set(name, { declaration });
  };
  const locals = new Map<string, string>();
  const forwarded: Export[] = [];

  for (const statement of program.body) {
    for (const name of boundNames(unwrapExport(statement).type === "Identifier" ? null : unwrapExport(statement)))
      declare(name, statement);
    if (statement.type === "ImportDeclaration") {
      for (const clause of statement.specifiers) {
        origins.set(clause.local.name, { from: { specifier: statement.source.value, name: importedName(clause) } });
      }
    } else if (statement.type === "ExportAllDeclaration" && statement.exported) {
      forwarded.push({ name: nameOf(statement.exported)!, from: { specifier: statement.source.value, name: "*" } });
    } else if (statement.type === "ExportNamedDeclaration") {
      for (const name of boundNames(statement.declaration)) locals.set(name, name);
      for (const { local, exported } of statement.specifiers) {
        const [name, inner] = [nameOf(exported)!, nameOf(local)!];
        if (statement.source) forwarded.push({ name, from: { specifier: statement.source.value, name: inner } });
        else locals.set(name, inner);
      }
    } else {
      for (const [name, value] of assignedExports(statement)) {
        const local = boundNames(value)[0] ?? name;
        // A doc comment on `export default name` documents that name.
        if (origins.has(local) ? origins.get(local)!.declaration : value.type !== "Identifier")
          declare(local, statement);
        locals.set(name, local);
      }
    }
  }
  return [...forwarded, ...Array.from(locals, ([name, local]) => ({ name, ...origins.get(local) }))];
}

/** `export default`, `export =`, and CommonJS's assignments. */
function assignedExports(statement: Node): [name: string, value: Node][] {
  if (statement.type === "ExportDefaultDeclaration") return [["default", statement.declaration]];
  if (statement.type === "TSExportAssignment") return [["default", statement.expression]];
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression") return [];
  const { left, right } = statement.expression;
  const member = /^(?:module\.)?exports\.([\w$]+)$/.exec(nameOf(left) ?? "")?.[1];
  if (member) return [[member, right]];
  if (nameOf(left) !== "module.exports") return [];
  if (right.type !== "ObjectExpression") return [["default", right]];
  return right.properties.flatMap((property): [string, Node][] => {
    const name = property.type === "Property" && !property.computed ? nameOf(property.key) : undefined;
    return name === undefined ? [] : [[name, (property as TSESTree.Property).value]];
  });
}
