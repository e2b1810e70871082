import { importedModules, type ModuleNode } from "./module-node.ts";

export interface EvaluationOrder {
  /** Each module's place in the order. The keys are in that order too. */
  order: Map<ModuleNode, number>;
  /** The modules that are in a cycle with another. */
  cyclic: Set<ModuleNode>;
}

/** Tarjan's algorithm for strongly connected components, which finishes modules in the order that Node evaluates them. */
export function sortForEvaluation(roots: readonly ModuleNode[]): EvaluationOrder {
  const order = new Map<ModuleNode, number>();
  const cyclic = new Set<ModuleNode>();
  /** The lowest place on the stack that a module reaches. It is `Infinity` once the module's component is complete. */
  const lowLinks = new Map<ModuleNode, number>();
  const stack: ModuleNode[] = [];

  function visit(module: ModuleNode): number {
    const known = lowLinks.get(module);
    if (known !== undefined) return known;
    const depth = stack.length;
    stack.push(module);
    let lowLink = depth;
    lowLinks.set(module, lowLink);
    for (const target of importedModules(module)) lowLink = Math.min(lowLink, visit(target));
    lowLinks.set(module, lowLink);
    order.set(module, order.size);
    if (lowLink < depth) return lowLink;

    const component = stack.splice(depth);
    for (const member of component) {
      lowLinks.set(member, Infinity);
      if (component.length > 1) cyclic.add(member);
    }
    return Infinity;
  }

  for (const root of roots) visit(root);
  return { order, cyclic };
}
