import type { ModuleRecord, LoadPlan, Shipment } from "../../protocol/messages.ts";
import { exportedNames, namespaceOf } from "./exports.ts";
import { isLenient, isModule, type Graph, type Module } from "./graph.ts";
import { bindingsOf } from "./link.ts";
import type { Selection } from "./plan.ts";

/** An ES module needs a plan of its own, and a broken one an error, so a worker asks for those. */
const prefetched = ({ requires }: Module): [string, Module][] =>
  [...(requires ?? [])].filter(([, { source }]) => source.format !== "module" && source.format !== "broken");

function recordOf(graph: Graph, module: Module): ModuleRecord {
  const { id, path, suffix, source } = module;
  switch (source.format) {
    case "module": {
      const { format, script, async, freeVariables } = source;
      const commonjs = isLenient(module);
      const takesVariables = freeVariables.length > 0;
      const dependencies = module.targets.filter(isModule).map((target) => target.id);
      const imports = bindingsOf(graph, module);
      return { id, path, format, script, async, suffix, commonjs, takesVariables, imports, dependencies };
    }
    case "commonjs": {
      const { format, script, async, supplied } = source;
      const requires = prefetched(module).map(([specifier, target]): [string, number] => [specifier, target.id]);
      return { id, path, format, script, async, requires, names: supplied ? undefined : [...exportedNames(module)] };
    }
    case "json":
      return { id, path, format: "json", text: source.text };
    case "broken":
      throw new Error(`${path} was selected, though it cannot be read`);
    default:
      return { id, path, format: source.format };
  }
}

/** Knows what one worker holds, so that it is sent each module once. */
export class Shipper {
  readonly #records = new WeakSet<Module>();
  readonly #namespaces = new WeakSet<Module>();

  /** A worker drops a job's entry with the job, so that is sent every time. */
  ship(graph: Graph, { root, steps, namespaces, async }: Selection): Shipment & { plan: LoadPlan } {
    const shipment: Shipment = { records: [], namespaces: [] };
    const modules = new Set(steps);
    for (const module of modules) {
      if (this.#records.has(module)) continue;
      if (graph.find(module.id)) this.#records.add(module);
      shipment.records.push(recordOf(graph, module));
      for (const [, target] of prefetched(module)) modules.add(target);
    }
    for (const module of namespaces) {
      if (!this.#namespaces.has(module)) shipment.namespaces.push([module.id, namespaceOf(module)]);
      this.#namespaces.add(module);
    }
    return { ...shipment, plan: { root: root.id, steps: steps.map(({ id }) => id), async } };
  }
}
