import type { Job, Outcome } from "../../protocol/job.ts";
import type { ModuleNode } from "../graph/module-node.ts";
import type { EvaluationPlan } from "../graph/plan.ts";

/**
 * Finds out whether modules can be evaluated at all, before any job goes without them. In Node, a module that throws
 * as it loads fails every importer, whatever its package says of side effects.
 */
export class Trials {
  /** Whether the module was among some that all loaded. */
  readonly #loads = new WeakMap<ModuleNode, Promise<boolean>>();

  /** Whether all that a job's plan skips on trust does load. `run` must evaluate `modules`, in the plan's own graph. */
  async vouchFor(
    job: Job,
    plan: Pick<EvaluationPlan, "root" | "trusted">,
    run: (trial: Job, modules: ModuleNode[]) => Promise<Outcome>,
  ): Promise<boolean> {
    const untried = plan.trusted.filter((module) => !this.#loads.has(module));
    if (untried.length > 0) {
      const loads = run(trialOf(job, plan.root), untried).then(({ ending }) => ending.kind === "finished");
      for (const module of untried) this.#loads.set(module, loads);
    }
    const trials = new Set(plan.trusted.flatMap((module) => this.#loads.get(module) ?? []));
    const results = await Promise.all(trials);
    return results.every(Boolean);
  }
}

/** A job that has the imports of another, and none of its code. */
function trialOf(job: Job, entry: ModuleNode): Job {
  const lines = entry.staticImports.map(({ request: { specifier, type } }) => {
    const attributes = type === undefined ? "" : ` with { type: ${JSON.stringify(type)} }`;
    return `import ${JSON.stringify(specifier)}${attributes};`;
  });
  return { ...job, entry: { code: lines.join("\n"), commonjs: job.entry.commonjs } };
}
