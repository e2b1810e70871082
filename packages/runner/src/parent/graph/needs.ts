import type { Binding } from "../../protocol/messages.ts";
import { namespaceOf } from "./exports.ts";
import type { ModuleGraph } from "./graph.ts";
import { bindingsOf } from "./link.ts";
import type { ModuleNode } from "./module-node.ts";

/** What must be there for some bindings to be read. It leaves out what those modules import in turn. */
export interface Needs {
  /** The modules that declare them. */
  modules: ModuleNode[];
  /** The ES modules whose whole namespace is among them. */
  namespaces: ModuleNode[];
}

export function needsOf(graph: ModuleGraph, bindings: readonly Binding[]): Needs {
  const modules = new Set<ModuleNode>();
  const namespaces = new Set<ModuleNode>();

  function use(binding: Binding): void {
    if (binding.kind === "missing") return;
    if (binding.kind === "members") {
      for (const [, member] of binding.members) use(member);
      return;
    }
    const module = graph.byId(binding.module);
    const isEsmNamespace = binding.kind === "namespace" && module.source.format === "module";
    if (!isEsmNamespace) {
      modules.add(module);
    } else if (!namespaces.has(module)) {
      namespaces.add(module);
      for (const [, member] of namespaceOf(module)) use(member);
    }
  }

  bindings.forEach(use);
  return { modules: [...modules], namespaces: [...namespaces] };
}

/** A library's module may import hundreds of names from a few others, and is planned for each job. */
const needsByModule = new WeakMap<ModuleNode, Needs>();

/** The module must have no `linkFailure`. */
export function needsOfImports(graph: ModuleGraph, module: ModuleNode): Needs {
  const needs = needsByModule.get(module) ?? needsOf(graph, bindingsOf(graph, module));
  needsByModule.set(module, needs);
  return needs;
}
