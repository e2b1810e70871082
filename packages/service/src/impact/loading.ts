// How far a change reaches through a module that is not inert, but runs none of the library's code as it loads.
import type { Document, Parsers } from "@tskeptic/core";
import type { DependencyGraph, ImportedFile } from "./dependency-graph.ts";

/** An export, in the file that declares it. */
interface DeclaredExport {
  path: string;
  name: string;
}

interface LoadingContext {
  graph: DependencyGraph;
  parsers: Parsers;
}

/** Whether two texts of a module have the same effects as they load, and those reach no other module. */
export async function haveSameEffects(before: Document, after: Document, parsers: Parsers): Promise<boolean> {
  const [was, is] = await Promise.all([parsers.loading(before), parsers.loading(after)]);
  if (!was || !is || is.merges.length > 0 || is.stores.some(({ member }) => member !== undefined)) return false;
  return was.effects.join("\n") === is.effects.join("\n");
}

/** The functions of other modules on which a module sets a property; `undefined` if loading it may do more than that. */
export async function functionsStoredOn(
  file: ImportedFile,
  context: LoadingContext,
): Promise<DeclaredExport[] | undefined> {
  const loading = await context.parsers.loading(file);
  if (!loading) return undefined;
  const functions: DeclaredExport[] = [];
  for (const { holder, member } of loading.stores) {
    if (member === undefined) continue;
    const [merge, ...more] = loading.merges.filter((item) => item.holder === holder);
    const [module] = file.targets.get(merge?.specifier ?? "") ?? [];
    const isStored = loading.stores.some((store) => store.holder === holder && store.name === member);
    const mayBeReplaced = more.length > 0 || isStored;
    const declared = module === undefined || mayBeReplaced ? undefined : await findFunction(module, member, context);
    if (!declared) return undefined;
    functions.push(declared);
  }
  return functions;
}

/** Follows one of a module's exports to its declaration, if that is a function's and is at most one re-export away. */
async function findFunction(
  module: string,
  name: string,
  { graph, parsers }: LoadingContext,
): Promise<DeclaredExport | undefined> {
  const barrel = graph.get(module);
  const from = barrel && (await parsers.facts(barrel)).exports.find((item) => item.name === name)?.from;
  const [path = ""] = from ? (barrel.targets.get(from.specifier) ?? []) : [module];
  const declared = { path, name: from?.name ?? name };
  const file = graph.get(path);
  const isFunction = file && (await parsers.facts(file)).declarations.includes(`FunctionDeclaration ${declared.name}`);
  return isFunction ? declared : undefined;
}
