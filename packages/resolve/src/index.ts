// Node's rules of resolution. Node's own code cannot resolve for another importer, nor clear its caches.

export { ResolveError } from "./errors.ts";
export { isValidImportsSpecifier } from "./imports-specifier.ts";
export { NodeResolver } from "./node-resolver.ts";
export { nodeConditions, targetFor, type SpecifierKind } from "./targets.ts";
