import { analyze, type ScopeManager } from "@typescript-eslint/scope-manager";
import type { TSESTree } from "@typescript-eslint/typescript-estree";
import { getOrCreate, oncePer } from "../base/collections.ts";
import type { FreeName, Outline } from "../model/outline.ts";
import type { Node } from "../syntax/tree.ts";

/** The names that a module declares at its top level, and those that it uses and does not declare. */
export function namesOf(program: TSESTree.Program, callees: ReadonlySet<Node>): Pick<Outline, "free" | "declared"> {
  const globalScope = scopesOf(program)?.globalScope;
  if (!globalScope) return { free: [], declared: [] };
  const [moduleScope] = globalScope.childScopes;
  const declared = moduleScope?.variables.map(({ name }) => name) ?? [];
  const free = new Map<string, FreeName>();
  for (const { identifier, isValueReference, isTypeReference } of globalScope.through) {
    const { name } = identifier;
    // The analysis takes `as const` for a use of a type named `const`.
    if (declared.includes(name) || name === "const") continue;
    const use = getOrCreate(free, name, () => ({ name, asValue: false, asType: false, called: false }));
    use.asValue ||= isValueReference;
    use.asType ||= isTypeReference;
    use.called ||= callees.has(identifier);
  }
  return { free: [...free.values()], declared };
}

/** `undefined` for a tree that cannot be analysed. It is kept, since a second reading analyses and outlines one tree. */
export const scopesOf = oncePer((program: TSESTree.Program): ScopeManager | undefined => {
  try {
    return analyze(program, { sourceType: "module", lib: [], jsxPragma: null });
  } catch (error) {
    // The tree of invalid code may lack a node that the analysis reads. The compiler reports such code.
    const isMalformed = error instanceof TypeError;
    // The analysis recurses, and a long chain of `+` overflows the stack.
    const isTooDeep = error instanceof RangeError;
    if (isMalformed || isTooDeep) return undefined;
    throw error;
  }
});
