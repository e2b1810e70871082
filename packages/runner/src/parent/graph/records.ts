// Turns modules and plans into the JSON that a worker is sent.
import type { CommonJsRecord, LoadPlan, ModuleRecord, ModuleBatch } from "../../protocol/messages.ts";
import { exportedNames, namespaceOf } from "./exports.ts";
import type { ModuleGraph } from "./graph.ts";
import { bindingsOf } from "./link.ts";
import { importedModules, isLenient, type ModuleNode } from "./module-node.ts";
import type { EvaluationPlan } from "./plan.ts";

/**
 * The required modules that are sent along with `module`. An ES module needs a plan of its own, and a broken one an
 * error, so a worker asks for those.
 */
function requiresSentAhead(module: ModuleNode): { specifier: string; target: ModuleNode }[] {
  return [...(module.requires ?? [])]
    .map(([specifier, target]) => ({ specifier, target }))
    .filter(({ target: { source } }) => source.format !== "module" && source.format !== "broken");
}

function toRecord(graph: ModuleGraph, module: ModuleNode): ModuleRecord {
  const { id, path, suffix, source } = module;
  switch (source.format) {
    case "module": {
      const { format, script, async, freeVariables, keywords } = source;
      return {
        id,
        path,
        format,
        script,
        async,
        suffix,
        commonjs: isLenient(module),
        takesVariables: freeVariables.length > 0,
        usesImportKeyword: keywords.length > 0,
        imports: bindingsOf(graph, module),
        dependencies: importedModules(module).map((target) => target.id),
      };
    }
    case "commonjs": {
      const { format, script, async, supplied } = source;
      const requires: CommonJsRecord["requires"] = [];
      for (const { specifier, target } of requiresSentAhead(module)) requires.push([specifier, target.id]);
      const names = supplied ? undefined : [...exportedNames(module)];
      return { id, path, format, script, async, requires, names, unloadable: supplied?.unloadable };
    }
    case "json":
      return { id, path, format: "json", text: source.text };
    case "broken":
      throw new Error(`${path} was planned, though it cannot be read`);
    default:
      return { id, path, format: source.format };
  }
}

/** Encodes plans for one worker. It remembers what that worker has, so that each module is sent once. */
export class PlanEncoder {
  readonly #sentRecords = new WeakSet<ModuleNode>();
  readonly #sentNamespaces = new WeakSet<ModuleNode>();

  encode(graph: ModuleGraph, { root, steps, namespaces, async }: EvaluationPlan): ModuleBatch & { plan: LoadPlan } {
    return {
      records: this.#newRecords(graph, steps),
      namespaces: this.#newNamespaces(namespaces),
      plan: { root: root.id, steps: steps.map(({ id }) => id), async },
    };
  }

  #newRecords(graph: ModuleGraph, steps: ModuleNode[]): ModuleRecord[] {
    const records: ModuleRecord[] = [];
    const modules = new Set(steps);
    for (const module of modules) {
      if (this.#sentRecords.has(module)) continue;
      // A job's entry is not in the graph. A worker drops it with the job, so it is sent every time.
      if (graph.has(module)) this.#sentRecords.add(module);
      records.push(toRecord(graph, module));
      for (const { target } of requiresSentAhead(module)) modules.add(target);
    }
    return records;
  }

  #newNamespaces(modules: ModuleNode[]): ModuleBatch["namespaces"] {
    const unsent = modules.filter((module) => !this.#sentNamespaces.has(module));
    for (const module of unsent) this.#sentNamespaces.add(module);
    return unsent.map((module) => [module.id, namespaceOf(module)]);
  }
}
