// A package that has no side effects gives its word for what it imports too, as bundlers take it. So a dependency that
// does run code as it loads, such as one with a native addon, is evaluated only for a job that uses some of it.
import { isBuiltin } from "node:module";
import type { FileSystemCache } from "../resolve/file-system.ts";
import { importedNames } from "../transform/compiled.ts";
import { importedModules, isModule, type ModuleNode } from "./module-node.ts";
import { packageDeclaresNoSideEffects } from "./side-effects.ts";

const INSTALLED = /[/\\]node_modules[/\\]/;

/** How the modules of a closure divide. */
export interface OptionalDependencies {
  /** The modules that are reached without going through such an import. */
  certain: Set<ModuleNode>;
  /** For each such import, the module that it names and all that this imports. */
  optional: Set<ModuleNode>[];
}

/** The installed packages' modules that `module` imports only for their exports, if its package has no side effects. */
function optionalImportsOf(files: FileSystemCache, module: ModuleNode): ModuleNode[] {
  const { source, path, staticImports } = module;
  if (source.format !== "module" || !packageDeclaresNoSideEffects(files, path)) return [];
  const forExports = new Set([...importedNames(source).map(({ request }) => request), ...source.stars]);
  const forEffect = staticImports.filter((_, index) => !forExports.has(index)).map(({ target }) => target);
  return staticImports
    .filter(({ request: { specifier } }) => !specifier.startsWith(".") && !isBuiltin(specifier))
    .map(({ target }) => target)
    .filter(isModule)
    .filter((target) => INSTALLED.test(target.path) && !forEffect.includes(target));
}

function reachedFrom(roots: Iterable<ModuleNode>, next: (module: ModuleNode) => ModuleNode[]): Set<ModuleNode> {
  const reached = new Set(roots);
  for (const module of reached) {
    for (const target of next(module)) reached.add(target);
  }
  return reached;
}

export function findOptionalDependencies(files: FileSystemCache, roots: readonly ModuleNode[]): OptionalDependencies {
  const entries = new Set<ModuleNode>();
  const certain = reachedFrom(roots, (module) => {
    const optional = optionalImportsOf(files, module);
    for (const entry of optional) entries.add(entry);
    return importedModules(module).filter((target) => !optional.includes(target));
  });
  const uncertain = [...entries].filter((entry) => !certain.has(entry));
  return { certain, optional: uncertain.map((entry) => reachedFrom([entry], importedModules)) };
}
