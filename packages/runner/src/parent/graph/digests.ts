// Names the code that a job can reach by its content. Two equal digests stand for the same modules, linked alike.
import crypto from "node:crypto";
import { memo } from "../base/memo.ts";
import type { ModuleGraph } from "./graph.ts";
import { isModule, type ImportTarget, type ModuleNode } from "./module-node.ts";
import { packageDeclaresNoSideEffects } from "./side-effects.ts";
import type { ModuleSource } from "./source.ts";

/** `value` is anything that JSON can hold. */
export function digestOf(value: unknown): string {
  return crypto.hash("sha256", JSON.stringify(value), "base64url").slice(0, 24);
}

function textOf(source: ModuleSource): string {
  if (source.format === "json") return source.text;
  return "code" in source ? source.code : "";
}

/** A source outlives its graph, so it is not hashed again after another file's change. */
const contentDigest = memo((source: ModuleSource): string => {
  const text = textOf(source);
  const { commonjs, unloadable } = source.supplied ?? {};
  const failure = source.format === "broken" ? source.failure : undefined;
  return digestOf([source.format, crypto.hash("sha256", text), failure, source.supplied && [commonjs, unloadable]]);
});

/** Where each of a module's imports leads, and each `require` that the worker does not ask about. */
function linksOf({ staticImports, requires }: ModuleNode): [specifier: string, target: ImportTarget][] {
  const imports = staticImports.map(({ request, target }): [string, ImportTarget] => [request.specifier, target]);
  return [...imports, ...(requires ?? [])];
}

function describe(graph: ModuleGraph, module: ModuleNode): string {
  const { path, suffix, source, isBuildInput } = module;
  const links = linksOf(module).map(([name, target]) => [
    name,
    isModule(target) ? target.path + target.suffix : target,
  ]);
  const mayBeSkipped = source.format === "module" && packageDeclaresNoSideEffects(graph.files, path);
  return digestOf([path, suffix, contentDigest(source), isBuildInput, mayBeSkipped, links]);
}

const descriptions = memo<ModuleGraph, Map<ModuleNode, string>>(() => new Map());
const reaches = memo<ModuleGraph, Map<ModuleNode, Promise<string>>>(() => new Map());

async function digestReach(graph: ModuleGraph, root: ModuleNode): Promise<string> {
  const known = descriptions(graph);
  const reached = new Set([root]);
  const parts: string[] = [];
  for (const module of reached) {
    let description = known.get(module);
    if (description === undefined) {
      await module.loaded;
      await graph.prefetch([module]);
      description = describe(graph, module);
      known.set(module, description);
    }
    parts.push(description);
    for (const [, target] of linksOf(module)) if (isModule(target)) reached.add(target);
  }
  return digestOf(parts);
}

/** The digest of a module and of all that it imports, whether or not a job evaluates that. It loads them. */
export function reachDigest(graph: ModuleGraph, root: ModuleNode): Promise<string> {
  const digest = reaches(graph).get(root) ?? digestReach(graph, root);
  reaches(graph).set(root, digest);
  return digest;
}

/** The same for a job's entry. What it requires by a path is left to the worker to ask for. */
export async function entryDigest(graph: ModuleGraph, entry: ModuleNode): Promise<string> {
  const links = linksOf(entry).map(async ([, target]) => (isModule(target) ? reachDigest(graph, target) : target));
  return digestOf([describe(graph, entry), await Promise.all(links)]);
}
