import type { AnyNode, Program } from "acorn";
import { analyze, type Reference, type Scope } from "eslint-scope";

const OPTIONS = {
  // Any edition that has modules will do.
  ecmaVersion: 2022,
  sourceType: "module",
  // A module is strict, so `eval` declares nothing outside its own code.
  ignoreEval: true,
} as const;

/** Its own keys lack the second argument of `import()`. It copies them all for each tree that is given others. */
const WITH_IMPORT_OPTIONS = { ...OPTIONS, childVisitorKeys: { ImportExpression: ["source", "options"] } };

/** By identifier, each reference in a module to one of `names`. The tree's nodes must have a `range`. */
export function referencesTo(
  names: ReadonlySet<string>,
  program: Program,
  hasImportCall: boolean,
): Map<AnyNode, Reference> {
  const options = hasImportCall ? WITH_IMPORT_OPTIONS : OPTIONS;
  const references = new Map<AnyNode, Reference>();
  for (const scope of analyze(program as Parameters<typeof analyze>[0], options).scopes) {
    for (const reference of scope.references) {
      const { identifier, resolved } = reference;
      if (names.has(identifier.name) && !isOwn(resolved)) references.set(identifier as AnyNode, reference);
    }
  }
  return references;
}

/** Whether the module declares a name, other than by importing it, in a scope or one around it. */
export function isShadowed(name: string, scope: Scope | null): boolean {
  return scope !== null && (isOwn(scope.set.get(name)) || isShadowed(name, scope.upper));
}

function isOwn(variable: Reference["resolved"] | undefined): boolean {
  return variable?.defs.some(({ type }) => type !== "ImportBinding") ?? false;
}
