import type { Thrown } from "../../protocol/job.ts";
import type { Binding } from "../../protocol/messages.ts";
import { closureOf, needsProcess, type ImportClosure } from "./closure.ts";
import { withImportFrame } from "./frames.ts";
import type { ModuleGraph } from "./graph.ts";
import { linkFailure, loadFailure } from "./link.ts";
import { importedModules, isVolatile, type ModuleNode } from "./module-node.ts";
import { needsOf, needsOfImports, type Needs } from "./needs.ts";

/** What has to be evaluated for one module. */
export interface EvaluationPlan {
  root: ModuleNode;
  /** In the order of evaluation. */
  steps: ModuleNode[];
  /** The ES modules whose whole namespace is in use. */
  namespaces: ModuleNode[];
  /** The modules that run code, and are left out on their package's word that this has no side effects. */
  trusted: ModuleNode[];
  async: boolean;
  needsProcess: boolean;
}

export const isPlan = (planned: EvaluationPlan | Thrown): planned is EvaluationPlan => "steps" in planned;

function placeIn({ order }: ImportClosure, module: ModuleNode): number {
  const place = order.get(module);
  if (place === undefined) {
    throw new Error(`${module.path} is bound to an import, but is not among the imported modules`);
  }
  return place;
}

/** What to evaluate even if it is not used: every module, or only some. */
export type Forced = "all" | readonly ModuleNode[];

/** The modules that have effects or are forced, and those that declare the bindings that are used, transitively. */
function neededModules(
  graph: ModuleGraph,
  closure: ImportClosure,
  used: Needs,
  forced: Forced,
): Pick<EvaluationPlan, "steps" | "namespaces"> {
  // A top-level await delays every importer, so then none can be left out.
  const needsAll = forced === "all" || closure.async;
  const needed = new Set(needsAll ? closure.order.keys() : closure.effectful);
  if (!needsAll) for (const module of forced) if (closure.order.has(module)) needed.add(module);
  const namespaces = new Set<ModuleNode>();

  function add(needs: Needs): void {
    for (const module of needs.modules) needed.add(module);
    for (const module of needs.namespaces) namespaces.add(module);
  }

  add(used);
  // The loop also visits the modules that it adds.
  for (const module of needed) {
    add(needsOfImports(graph, module));
    for (const companion of closure.companions.get(module) ?? []) needed.add(companion);
  }
  const steps = [...needed].sort((a, b) => placeIn(closure, a) - placeIn(closure, b));
  return { steps, namespaces: [...namespaces] };
}

function trustedModules({ skippedOnTrust }: ImportClosure, steps: readonly ModuleNode[]): ModuleNode[] {
  const evaluated = new Set(steps);
  return skippedOnTrust.filter((module) => !evaluated.has(module));
}

function entryFailure(entry: ModuleNode, { fault }: ImportClosure): Thrown | undefined {
  const unloadable = loadFailure(entry);
  if (unloadable) return unloadable;
  return fault ? withImportFrame(fault.thrown, entry, fault.module.id) : linkFailure(entry);
}

/**
 * Loads what a CommonJS entry seems to require. The job may write a file before it requires it, so the worker must ask
 * for such a file when the time comes.
 */
export async function loadEntry(graph: ModuleGraph, entry: ModuleNode): Promise<void> {
  if (entry.source.format === "commonjs") await graph.prefetch([entry]);
  const { requires } = entry;
  if (!requires) return;
  for (const [specifier, target] of requires) {
    // An addon stays, since it tells that the job needs a process of its own.
    if (isVolatile(specifier, target) && target.source.format !== "addon") requires.delete(specifier);
  }
}

/** Plans a job's entry. Modules that can make no difference to it are left out, unless they are forced. */
export async function planEntry(
  graph: ModuleGraph,
  entry: ModuleNode,
  forced: Forced = [],
): Promise<EvaluationPlan | Thrown> {
  const closure = await closureOf(graph, importedModules(entry));
  const thrown = entryFailure(entry, closure);
  if (thrown) return thrown;
  await loadEntry(graph, entry);
  const standalone = closure.needsProcess || needsProcess(entry);
  const used = needsOfImports(graph, entry);
  const { steps, namespaces } = neededModules(graph, closure, used, standalone ? "all" : forced);
  const entryAwaits = "async" in entry.source && entry.source.async;
  return {
    root: entry,
    steps: [...steps, entry],
    namespaces,
    trusted: trustedModules(closure, steps),
    async: closure.async || entryAwaits,
    needsProcess: standalone,
  };
}

/** Plans a module that a running job asks for, and may then use any export of. Nothing is left out. */
export async function planModule(graph: ModuleGraph, root: ModuleNode): Promise<EvaluationPlan | Thrown> {
  const closure = await closureOf(graph, [root]);
  if (closure.fault) return closure.fault.thrown;
  const everyExport: Binding = { kind: "namespace", module: root.id, lenient: false };
  const { steps, namespaces } = neededModules(graph, closure, needsOf(graph, [everyExport]), "all");
  return { root, steps, namespaces, trusted: [], async: closure.async, needsProcess: closure.needsProcess };
}
