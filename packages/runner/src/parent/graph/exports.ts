// Follows imports and re-exports to their declarations, as the language's ResolveExport does.
import { createRequire } from "node:module";
import type { Binding, NamedBinding } from "../../protocol/messages.ts";
import { memo } from "../base/memo.ts";
import type { ImportedName } from "../transform/interface.ts";
import { lexExports, type LexedExports } from "../transform/lexer.ts";
import { isLenient, isLenientImport, isModule, staticImportAt, type ModuleNode } from "./module-node.ts";

/** `ambiguous`: two `export *` give the name different bindings. `undefined`: it is not exported. */
type ExportLookup = Binding | "ambiguous" | undefined;

/** Loading these in this process has no side effect. The names of other built-ins are left for the worker to check. */
const SAFE_BUILTIN =
  /^node:(?:assert|buffer|child_process|crypto|events|fs|net|os|path|stream|timers|url|util)(?:\/|$)/;

const lexed = memo(({ source }: ModuleNode): LexedExports =>
  lexExports(source.format === "commonjs" ? source.code : ""),
);

/** The modules whose names `module` re-exports: by `export *`, or by its equivalent in CommonJS. */
function starTargets(module: ModuleNode): ModuleNode[] {
  const { source, requires } = module;
  if (source.format === "module") {
    return source.stars.map((index) => staticImportAt(module, index).target).filter(isModule);
  }
  const targets = lexed(module).reexports.map((specifier) => requires?.get(specifier));
  // Node follows a CommonJS re-export only into more CommonJS.
  return targets.filter(isModule).filter((target) => source.supplied || target.source.format === "commonjs");
}

function ownNames(module: ModuleNode): Iterable<string> {
  const { source, path } = module;
  if (source.format === "module") return source.exports.keys();
  if (source.format === "builtin") return Object.keys(createRequire(import.meta.url)(path) as object);
  return lexed(module).exports;
}

/** Every name that can be imported from a module, except the implicit `default` of one that is not an ES module. */
export const exportedNames = memo((root: ModuleNode): Set<string> => {
  const names = new Set<string>();
  const modules = new Set([root]);
  for (const module of modules) {
    for (const name of ownNames(module)) {
      if (module === root || name !== "default") names.add(name);
    }
    for (const target of starTargets(module)) modules.add(target);
  }
  return names;
});

/** An index, so that finding a name does not search all of a barrel's modules. */
const starTargetsByName = memo((module: ModuleNode): Map<string, ModuleNode[]> => {
  const index = new Map<string, ModuleNode[]>();
  for (const target of starTargets(module)) {
    for (const name of exportedNames(target)) index.set(name, [...(index.get(name) ?? []), target]);
  }
  return index;
});

/** Whether a module's names are not checked before it runs. */
function hasUncheckedNames({ source, path }: ModuleNode): boolean {
  if (source.format === "builtin") return !SAFE_BUILTIN.test(path);
  return source.format === "commonjs" && source.supplied !== undefined;
}

/** Finds an export of anything but an ES module. */
function findForeignExport(module: ModuleNode, name: string, lenient: boolean): ExportLookup {
  const needsNoCheck = lenient || name === "default" || hasUncheckedNames(module);
  if (!needsNoCheck && !exportedNames(module).has(name)) return undefined;
  return { kind: "foreign", module: module.id, name, lenient };
}

const isSameLookup = (a: ExportLookup, b: ExportLookup): boolean => JSON.stringify(a) === JSON.stringify(b);

function findStarExport(module: ModuleNode, name: string, visited: string[]): ExportLookup {
  const lenient = isLenient(module);
  let first: ExportLookup;
  for (const target of starTargetsByName(module).get(name) ?? []) {
    const found = findExport(target, name, lenient, visited);
    if (!first) first = found;
    else if (found && !lenient && !isSameLookup(found, first)) return "ambiguous";
  }
  if (first || !lenient) return first;
  // TypeScript's `export *` copies whatever CommonJS exports at run time, whether or not the lexer saw it.
  const commonJs = starTargets(module).find(({ source }) => source.format === "commonjs");
  return commonJs && findForeignExport(commonJs, name, true);
}

/** `visited` holds the lookups that are under way, so that a cycle of re-exports ends. */
function findExport(module: ModuleNode, name: string, lenient: boolean, visited: string[]): ExportLookup {
  const { source, id } = module;
  if (source.format !== "module") return findForeignExport(module, name, lenient);
  const lookup = `${id} ${name}`;
  if (visited.includes(lookup)) return undefined;
  const own = source.exports.get(name);
  if (typeof own === "string") return { kind: "local", module: id, index: source.variables.indexOf(own) };
  if (own) return findImport(module, own, [...visited, lookup]);
  return name === "default" ? undefined : findStarExport(module, name, [...visited, lookup]);
}

/** Follows an import or a re-export to where it is declared. */
export function findImport(
  importer: ModuleNode,
  { request, name }: ImportedName,
  visited: string[] = [],
): ExportLookup {
  const { target } = staticImportAt(importer, request);
  if (!isModule(target)) return undefined;
  const lenient = isLenientImport(importer, target);
  if (name === undefined) return { kind: "namespace", module: target.id, lenient };
  const found = findExport(target, name, lenient, visited);
  return !found && lenient ? { kind: "missing" } : found;
}

/** What `namespace[name]` is, for an ES module. */
export function findMember(module: ModuleNode, name: string): Binding {
  const found = findExport(module, name, false, []);
  return typeof found === "object" ? found : { kind: "missing" };
}

/** The members of an ES module's namespace object, in the order of its keys. */
export const namespaceOf = memo((module: ModuleNode): NamedBinding[] =>
  [...exportedNames(module)]
    .sort()
    .map((name): NamedBinding => [name, findMember(module, name)])
    .filter(([, binding]) => binding.kind !== "missing"),
);
