import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Export } from "../model/module-facts.ts";
import { boundNames, nameOf, unwrapExport, type Node } from "./tree.ts";

/** What a module exports, in ES modules' syntax or CommonJS's. `documented` has the offsets that doc comments precede. */
export function exportsOf(program: TSESTree.Program, documented: ReadonlySet<number> = new Set()): Export[] {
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
  readonly #documented: ReadonlySet<number>;
  /** Where each top-level name comes from: a declaration or an import. */
  readonly #origins = new Map<string, Omit<Export, "name">>();
  /** The top-level name behind each exported one. */
  readonly #locals = new Map<string, string>();
  readonly #reExports: Export[] = [];

  constructor(documented: ReadonlySet<number>) {
    this.#documented = documented;
  }

  add(statement: Node): void {
    const declaration = unwrapExport(statement);
    // `export default name` declares nothing.
    if (declaration.type !== "Identifier") for (const name of boundNames(declaration)) this.#declare(name, statement);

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
    return [...this.#reExports, ...own];
  }

  #addNamed({ declaration, specifiers, source }: TSESTree.ExportNamedDeclaration): void {
    for (const name of boundNames(declaration)) this.#locals.set(name, name);
    for (const specifier of specifiers) {
      const name = moduleExportName(specifier.exported);
      const local = moduleExportName(specifier.local);
      if (source) this.#reExports.push({ name, from: { specifier: source.value, name: local } });
      else this.#locals.set(name, local);
    }
  }

  #addAssigned({ name, value }: Assignment, statement: Node): void {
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
    return name === undefined ? [] : [{ name, value: property.value }];
  });
}
