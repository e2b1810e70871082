import { createRequire } from "node:module";
import type { Binding, NamedBinding } from "../../protocol/messages.ts";
import type { Imported } from "../transform/interface.ts";
import { lexExports } from "../transform/lexer.ts";
import { isLenient, isModule, type Module } from "./graph.ts";
import { memo } from "./memo.ts";

type Found = Binding | "ambiguous" | undefined;

/** Loading these in this process has no effect. The names of other built-ins are left for the worker to check. */
const PLAIN_BUILTIN =
  /^node:(?:assert|buffer|child_process|crypto|events|fs|net|os|path|stream|timers|url|util)(?:\/|$)/;

const lexed = memo((module: Module) => lexExports(module.source.format === "commonjs" ? module.source.code : ""));

/** The modules whose names `module` passes on: by `export *`, or by the like in CommonJS. */
function starsOf(module: Module): Module[] {
  const { source, targets, requires } = module;
  if (source.format === "module") return source.stars.map((request) => targets[request]).filter(isModule);
  const passedOn = lexed(module).reexports.map((specifier) => requires?.get(specifier));
  return passedOn.filter(isModule).filter((target) => source.supplied || target.source.format === "commonjs");
}

function ownNames(module: Module): Iterable<string> {
  const { source, path } = module;
  if (source.format === "module") return source.exports.keys();
  return source.format === "builtin"
    ? Object.keys(createRequire(import.meta.url)(path) as object)
    : lexed(module).exports;
}

/** Every name that can be imported from a module, but for the `default` of one that is no ES module. */
export const exportedNames = memo((root: Module): Set<string> => {
  const names = new Set<string>();
  const modules = new Set([root]);
  for (const module of modules) {
    for (const name of ownNames(module)) if (module === root || name !== "default") names.add(name);
    for (const star of starsOf(module)) modules.add(star);
  }
  return names;
});

/** Spares a search through all of a barrel's modules for each name. */
const starsByName = memo((module: Module): Map<string, Module[]> => {
  const index = new Map<string, Module[]>();
  for (const star of starsOf(module)) {
    for (const name of exportedNames(star)) index.set(name, [...(index.get(name) ?? []), star]);
  }
  return index;
});

function foreignExport(module: Module, name: string, lenient: boolean): Found {
  const { format, supplied } = module.source;
  const unchecked = format === "builtin" ? !PLAIN_BUILTIN.test(module.path) : format === "commonjs" && supplied;
  const open = lenient || name === "default" || unchecked;
  return open || exportedNames(module).has(name) ? { kind: "foreign", module: module.id, name, lenient } : undefined;
}

function findExport(module: Module, name: string, lenient: boolean, trail: string[]): Found {
  const { source, id } = module;
  if (source.format !== "module") return foreignExport(module, name, lenient);
  const step = `${id} ${name}`;
  if (trail.includes(step)) return undefined;
  const own = source.exports.get(name);
  if (typeof own === "string") return { kind: "local", module: id, index: source.variables.indexOf(own) };
  if (own) return findImport(module, own, [...trail, step]);
  if (name === "default") return undefined;
  let found: Found;
  for (const star of starsByName(module).get(name) ?? []) {
    const next = findExport(star, name, isLenient(module), [...trail, step]);
    if (!found) found = next;
    else if (next && !isLenient(module) && JSON.stringify(next) !== JSON.stringify(found)) return "ambiguous";
  }
  if (found || !isLenient(module)) return found;
  // TypeScript's `export *` copies whatever CommonJS exports at run time, seen by the lexer or not.
  const opaque = starsOf(module).find((star) => star.source.format === "commonjs");
  return opaque && foreignExport(opaque, name, true);
}

/** Follows an import or a re-export to where it is declared. */
export function findImport(importer: Module, { request, name }: Imported, trail: string[] = []): Found {
  const target = importer.targets[request];
  if (!isModule(target)) return undefined;
  const lenient = isLenient(importer);
  if (name === undefined) return { kind: "namespace", module: target.id, lenient };
  return findExport(target, name, lenient, trail) ?? (lenient ? { kind: "missing" } : undefined);
}

/** What `namespace[name]` is, for an ES module. */
export function findMember(module: Module, name: string): Binding {
  const found = findExport(module, name, false, []);
  return typeof found === "object" ? found : { kind: "missing" };
}

export const namespaceOf = memo((module: Module): NamedBinding[] =>
  [...exportedNames(module)]
    .sort()
    .map((name): NamedBinding => [name, findMember(module, name)])
    .filter(([, binding]) => binding.kind !== "missing"),
);
