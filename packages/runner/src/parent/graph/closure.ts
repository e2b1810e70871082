import { dirname } from "node:path";
import { Script } from "node:vm";
import type { Thrown } from "../../protocol/job.ts";
import type { CompiledEsm } from "../transform/compiled.ts";
import { isModule, type Graph, type Module } from "./graph.ts";
import { linkFailure, loadFailure } from "./link.ts";
import { memo } from "./memo.ts";

/** Everything that importing some modules imports. Most jobs of a project share one. */
export interface Closure {
  /** Each module's place in Node's order of evaluation. */
  order: Map<Module, number>;
  /** The modules that must be evaluated even if nothing of theirs is used. */
  effectful: Module[];
  async: boolean;
  needsProcess: boolean;
  fault?: { module: Module; thrown: Thrown };
}

const KEPT_CLOSURES = 256;
const closuresOf = memo<Graph, Map<string, Promise<Closure>>>(() => new Map());

/** `node:test` reports as its process ends, and an addon loads only once in a process. */
export function needsProcess(module: Module): boolean {
  const itself = ({ path, source }: Module): boolean => path === "node:test" || source.format === "addon";
  return itself(module) || [...(module.requires?.values() ?? [])].some(itself);
}

/** Tarjan's algorithm, which walks in the order that the language evaluates in. */
function sort(roots: readonly Module[]): { order: Map<Module, number>; cyclic: Set<Module> } {
  const order = new Map<Module, number>();
  const cyclic = new Set<Module>();
  const lowest = new Map<Module, number>();
  const stack: Module[] = [];
  function visit(module: Module): number {
    if (lowest.has(module)) return lowest.get(module)!;
    const depth = stack.push(module) - 1;
    let low = depth;
    lowest.set(module, low);
    for (const target of module.targets) if (isModule(target)) low = Math.min(low, visit(target));
    lowest.set(module, low);
    order.set(module, order.size);
    if (low < depth) return low;
    const component = stack.splice(depth);
    for (const member of component) {
      lowest.set(member, Infinity);
      if (component.length > 1) cyclic.add(member);
    }
    return Infinity;
  }
  roots.forEach(visit);
  return { order, cyclic };
}

/** The parser knows syntax that this Node may not. */
const compiles = memo(({ script }: CompiledEsm): boolean => {
  try {
    new Script(script);
    return true;
  } catch {
    return false;
  }
});

/**
 * `"sideEffects": false` is believed of declarations alone. A bare statement is there for its effect, and in a
 * cycle a declaration may read another too early, which has to fail here as it does in Node.
 */
function canSkip(graph: Graph, { source, path }: Module, cyclic: boolean): boolean {
  if (source.format !== "module") return source.format === "builtin";
  if (source.effects === "none") return compiles(source);
  if (source.effects === "statements" || cyclic) return false;
  try {
    const flag = graph.disk.scope(dirname(path))?.sideEffects;
    return (flag === false || (Array.isArray(flag) && flag.length === 0)) && compiles(source);
  } catch {
    return false;
  }
}

function firstFault(modules: Module[]): Closure["fault"] {
  for (const check of [loadFailure, linkFailure]) {
    // A module that cannot be read is blamed at its importer, where there is one.
    const failing = modules.filter((module) => check(module));
    const module = failing.find(({ source }) => source.format !== "broken") ?? failing[0];
    if (module) return { module, thrown: check(module)! };
  }
  return undefined;
}

async function close(graph: Graph, roots: readonly Module[]): Promise<Closure> {
  const reached = new Set(roots);
  for (const module of reached) {
    await module.loaded;
    for (const target of module.targets) if (isModule(target)) reached.add(target);
  }
  const { order, cyclic } = sort(roots);
  const modules = [...order.keys()];
  await graph.prefetch(modules);
  return {
    order,
    effectful: modules.filter((module) => !canSkip(graph, module, cyclic.has(module))),
    async: modules.some(({ source }) => source.format === "module" && source.async),
    needsProcess: modules.some(needsProcess),
    fault: firstFault(modules),
  };
}

export function closureOf(graph: Graph, roots: readonly Module[]): Promise<Closure> {
  const closures = closuresOf(graph);
  const key = roots.map(({ id }) => id).join();
  const closure = closures.get(key) ?? close(graph, roots);
  closures.delete(key);
  closures.set(key, closure);
  if (closures.size > KEPT_CLOSURES) closures.delete(closures.keys().next().value!);
  return closure;
}
