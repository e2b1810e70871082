import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Export } from "../model/module-facts.ts";
import { boundNames, childrenOf, nameOf, unwrapExport, type Node } from "./tree.ts";

type CommentRanges = NonNullable<Export["comments"]>;

/** What a module exports, in ES modules' syntax or CommonJS's. `documented` has the doc comments before each offset. */
export function exportsOf(
  program: TSESTree.Program,
  documented: ReadonlyMap<number, CommentRanges> = new Map(),
): Export[] {
  const table = new ExportTable(documented);
  for (const statement of program.body) table.add(statement);
  return table.exports();
}

/** The name that a clause takes from its module; `*` for the whole of it. */
export function importedName(clause: TSESTree.ImportClause): string {
  if (clause.type === "ImportSpecifier") return moduleExportName(clause.imported);
  return clause.type === "ImportDefaultSpecifier" ? "default" : "*";
}

function moduleExportName(node: TSESTree.Identifier | TSESTree.StringLiteral): string {
  return node.type === "Identifier" ? node.name : node.value;
}

/** A name may be exported before it is declared, so the two are joined only at the end. */
class ExportTable {
  readonly #documented: ReadonlyMap<number, CommentRanges>;
  /** Where each top-level name comes from: a declaration or an import. */
  readonly #origins = new Map<string, Omit<Export, "name">>();
  /** The top-level name behind each exported one. */
  readonly #locals = new Map<string, string>();
  readonly #reExports: Export[] = [];
  /** By top-level name, the doc comments on the patterns that bind it. */
  readonly #patternComments = new Map<string, CommentRanges>();
  /** By exported name, the doc comments on the code that exports it. */
  readonly #exportComments = new Map<string, CommentRanges>();

  constructor(documented: ReadonlyMap<number, CommentRanges>) {
    this.#documented = documented;
  }

  add(statement: Node): void {
    const declaration = unwrapExport(statement);
    // `export default name` declares nothing.
    if (declaration.type !== "Identifier") for (const name of boundNames(declaration)) this.#declare(name, statement);
    if (declaration.type === "VariableDeclaration") this.#addPatterns(declaration, statement);

    if (statement.type === "ImportDeclaration") {
      const specifier = statement.source.value;
      for (const clause of statement.specifiers) {
        this.#origins.set(clause.local.name, { from: { specifier, name: importedName(clause) } });
      }
    } else if (statement.type === "ExportAllDeclaration" && statement.exported) {
      const from = { specifier: statement.source.value, name: "*" };
      this.#reExports.push({ name: moduleExportName(statement.exported), from });
    } else if (statement.type === "ExportNamedDeclaration") {
      this.#addNamed(statement);
    } else {
      for (const assignment of assignmentsOf(statement)) this.#addAssigned(assignment, statement);
    }
  }

  exports(): Export[] {
    const own = Array.from(this.#locals, ([name, local]) => ({ name, ...this.#origins.get(local) }));
    return [...this.#reExports, ...own].map((item) => this.#withComments(item));
  }

  #withComments(item: Export): Export {
    const onPatterns = item.declaration && this.#patternComments.get(item.declaration.name);
    const comments = [...(onPatterns ?? []), ...(this.#exportComments.get(item.name) ?? [])];
    return comments.length > 0 ? { ...item, comments } : item;
  }

  /** A comment on a pattern, or on a part of one, documents each name that it binds. */
  #addPatterns({ declarations }: TSESTree.VariableDeclaration, statement: Node): void {
    const visit = (part: Node, anchor: Node): void => {
      for (const name of boundNames(part)) this.#noteComments(this.#patternComments, name, [anchor, part]);
      const parts = part.type === "AssignmentPattern" ? [part.left] : childrenOf(part);
      for (const inner of part.type === "Property" ? [part.value] : parts) visit(inner, inner);
    };
    for (const [index, { id }] of declarations.entries()) {
      if (id.type !== "Identifier") visit(id, index === 0 ? statement : id);
    }
  }

  #noteComments(table: Map<string, CommentRanges>, name: string, nodes: readonly Node[]): void {
    const comments = nodes.flatMap(({ range: [offset] }) => this.#documented.get(offset) ?? []);
    if (comments.length > 0) table.set(name, [...new Set([...(table.get(name) ?? []), ...comments])]);
  }

  #addNamed(statement: TSESTree.ExportNamedDeclaration): void {
    const { declaration, specifiers, source } = statement;
    for (const name of boundNames(declaration)) this.#locals.set(name, name);
    for (const specifier of specifiers) {
      const name = moduleExportName(specifier.exported);
      const local = moduleExportName(specifier.local);
      this.#noteComments(this.#exportComments, name, [statement, specifier]);
      if (source) this.#reExports.push({ name, from: { specifier: source.value, name: local } });
      else this.#locals.set(name, local);
    }
  }

  #addAssigned({ name, value, property }: Assignment, statement: Node): void {
    this.#noteComments(this.#exportComments, name, [property ?? statement]);
    const local = boundNames(value)[0] ?? name;
    const origin = this.#origins.get(local);
    const isDeclaredHere = origin ? origin.declaration !== undefined : value.type !== "Identifier";
    // So a doc comment on `export default name` documents that name.
    if (isDeclaredHere) this.#declare(local, statement);
    this.#locals.set(name, local);
  }

  /** Overloads, and a type and a value of one name, are one declaration. */
  #declare(name: string, { range: [offset] }: Node): void {
    const declaration = this.#origins.get(name)?.declaration ?? { name, offset, documented: false };
    declaration.documented ||= this.#documented.has(offset);
    this.#origins.set(name, { declaration });
  }
}

interface Assignment {
  name: string;
  value: Node;
  /** Where it is one property of `module.exports = { }`. */
  property?: Node;
}

/** `export default`, `export =`, and CommonJS's assignments. */
function assignmentsOf(statement: Node): Assignment[] {
  if (statement.type === "ExportDefaultDeclaration") return [{ name: "default", value: statement.declaration }];
  if (statement.type === "TSExportAssignment") return [{ name: "default", value: statement.expression }];
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression") return [];
  const { left, right } = statement.expression;
  const target = nameOf(left);
  if (target === undefined) return [];
  const member = /^(?:module\.)?exports\.([\w$]+)$/.exec(target)?.[1];
  if (member) return [{ name: member, value: right }];
  if (target !== "module.exports") return [];
  if (right.type !== "ObjectExpression") return [{ name: "default", value: right }];
  return right.properties.flatMap((property) => {
    if (property.type !== "Property" || property.computed) return [];
    const name = nameOf(property.key);
    return name === undefined ? [] : [{ name, value: property.value, property }];
  });
}
