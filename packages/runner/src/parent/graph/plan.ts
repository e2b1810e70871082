import type { Thrown } from "../../protocol/job.ts";
import type { Binding } from "../../protocol/messages.ts";
import { closureOf, needsProcess, type Closure } from "./closure.ts";
import { namespaceOf } from "./exports.ts";
import { isModule, isVolatile, type Graph, type Module } from "./graph.ts";
import { bindingsOf, linkFailure, loadFailure, withFrame } from "./link.ts";

/** What has to be evaluated for one module, in order. */
export interface Selection {
  root: Module;
  steps: Module[];
  /** The ES modules whose whole namespace is in use. */
  namespaces: Module[];
  async: boolean;
  needsProcess: boolean;
}

function select(
  graph: Graph,
  closure: Closure,
  uses: Binding[],
  whole: boolean,
): Pick<Selection, "steps" | "namespaces"> {
  // Top-level await is passed up through every importer, so then none can be left out.
  const needed = new Set(whole || closure.async ? closure.order.keys() : closure.effectful);
  const namespaces = new Set<Module>();
  function use(binding: Binding): void {
    if (binding.kind === "missing") return;
    if (binding.kind === "members") return binding.members.forEach(([, member]) => use(member));
    const module = graph.find(binding.module)!;
    if (binding.kind !== "namespace" || module.source.format !== "module") needed.add(module);
    else if (!namespaces.has(module)) {
      namespaces.add(module);
      for (const [, member] of namespaceOf(module)) use(member);
    }
  }
  uses.forEach(use);
  for (const module of needed) bindingsOf(graph, module).forEach(use);
  const steps = [...needed].sort((a, b) => closure.order.get(a)! - closure.order.get(b)!);
  return { steps, namespaces: [...namespaces] };
}

/** Adds a frame at the import by which `entry` comes to load `culprit`. */
export function blameImport(thrown: Thrown, entry: Module, culprit: number): Thrown {
  if (entry.source.format !== "module") return thrown;
  const seen = new Set<Module>();
  const reaches = (target: Module | Thrown): boolean =>
    isModule(target) &&
    !seen.has(target) &&
    (target.id === culprit || (!!seen.add(target) && target.targets.some(reaches)));
  const request = entry.source.requests[entry.targets.findIndex(reaches)];
  return request ? withFrame(thrown, entry, request.specifierStart) : thrown;
}

/** Selects for a job's entry. Unless `whole`, modules that can make no difference to it are left out. */
export async function selectEntry(graph: Graph, entry: Module, whole: boolean): Promise<Selection | Thrown> {
  const closure = await closureOf(graph, entry.targets.filter(isModule));
  const { fault } = closure;
  const thrown = loadFailure(entry) ?? (fault ? blameImport(fault.thrown, entry, fault.module.id) : linkFailure(entry));
  if (thrown) return thrown;
  if (entry.source.format === "commonjs") await graph.prefetch([entry]);
  const alone = closure.needsProcess || needsProcess(entry);
  for (const [specifier, target] of entry.requires ?? [])
    if (isVolatile(specifier, target)) entry.requires!.delete(specifier);
  const { steps, namespaces } = select(graph, closure, bindingsOf(graph, entry), whole || alone);
  const async = closure.async || ("async" in entry.source && entry.source.async);
  return { root: entry, steps: [...steps, entry], namespaces, async, needsProcess: alone };
}

/** Selects for a module that a running job asks for, and may then use any export of. */
export async function selectModule(graph: Graph, root: Module, whole: boolean): Promise<Selection | Thrown> {
  const closure = await closureOf(graph, [root]);
  if (closure.fault) return closure.fault.thrown;
  const uses: Binding[] = [
    { kind: "namespace", module: root.id, lenient: false },
    { kind: "local", module: root.id, index: 0 },
  ];
  return { root, ...select(graph, closure, uses, whole), async: closure.async, needsProcess: closure.needsProcess };
}
