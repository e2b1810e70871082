import type { TSESTree } from "@typescript-eslint/typescript-estree";
import type { Note } from "../model/example.ts";
import { rangeOf, specifierOf, unwrapExport } from "./tree.ts";

/**
 * The parser accepts some statements that only the checker objects to, and their nodes lack what the tree's types
 * promise. This makes those at the top level true to their types, and gives an error for each.
 */
export function fillHoles({ body }: TSESTree.Program): Note[] {
  const errors: Note[] = [];
  for (const statement of body) {
    const declaration = unwrapExport(statement);
    if ("source" in statement && statement.source && !specifierOf(statement)) {
      const { source } = statement;
      errors.push({ ...rangeOf(source), message: "A module's name must be in quotes." });
      Object.assign(statement, { source: { type: "Literal", value: "", raw: '""', range: source.range } });
    } else if (declaration.type === "VariableDeclaration" && declaration.declarations.length === 0) {
      errors.push({ ...rangeOf(statement), message: "A declaration must name a variable." });
      Object.assign(statement, { type: "EmptyStatement" });
    }
  }
  return errors;
}
