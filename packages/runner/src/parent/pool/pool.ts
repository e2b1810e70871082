import { nodeRefusal } from "@tskeptic/code";
import type { Job, Outcome, Pool, PoolOptions, RunOptions, Thrown } from "../../protocol/job.ts";
import { closureOf } from "../graph/closure.ts";
import { GraphCache } from "../graph/graph-cache.ts";
import type { ModuleGraph } from "../graph/graph.ts";
import { importedModules, type ModuleNode } from "../graph/module-node.ts";
import { isPlan, planEntry, type EvaluationPlan } from "../graph/plan.ts";
import { AbortGroups } from "./abort-groups.ts";
import type { PlannedJob } from "./executor.ts";
import { runInTemporaryFolder } from "./job-folder.ts";
import { PendingOutcome } from "./pending-outcome.ts";
import { isUnchanged } from "./reuse.ts";
import { Scheduler } from "./scheduler.ts";
import { Trials } from "./trials.ts";

type UnplannedJob = Omit<PlannedJob, "plan">;

/** A job that only finds out whether these modules load. */
interface Trial {
  graph: ModuleGraph;
  modules: ModuleNode[];
}

const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;
const closedError = (): Error => new Error("The pool is closed");

/** Unlike `Promise.allSettled`, it does not hold on to the values. */
async function settled(...promises: unknown[]): Promise<void> {
  await Promise.allSettled(promises);
}

/**
 * Makes a pool of child processes that run jobs, each in a fresh context with fresh modules.
 * A pool with nothing to do does not keep this process alive, and its processes never outlive this one.
 *
 * @example
 * ```ts
 * import { resolve } from "node:path";
 * import { createPool } from "tskeptic/runner";
 *
 * const pool = createPool();
 * const { ending, output } = await pool.run({
 *   path: resolve("sum.js"),
 *   entry: { code: "console.log(1 + 1);" },
 *   cwd: process.cwd(),
 *   timeout: 5000,
 *   network: "none",
 * });
 * await pool.close();
 *
 * assert.deepEqual([ending.kind, output], ["finished", "2\n"]);
 * ```
 */
export function createPool({ threads }: PoolOptions = {}): Pool {
  const refusal = nodeRefusal();
  if (refusal) throw new Error(refusal);
  if (threads !== undefined && !isCount(threads)) {
    throw new RangeError(`threads must be a whole number above 0, not ${threads}`);
  }
  const scheduler = new Scheduler(threads);
  const graphs = new GraphCache();
  const unsettled = new AbortGroups(() => scheduler.dispatchSoon());
  const trials = new Trials();
  let jobCount = 0;
  let lastEnqueued: Promise<void> | undefined;
  /** With one thread: when the last job has been started or reused, and when all so far have ended. */
  let serial: { begun: Promise<unknown>; ended: Promise<unknown> } | undefined;
  let closing: Promise<void> | undefined;

  async function plan(unplanned: UnplannedJob, trial: Trial | undefined): Promise<EvaluationPlan | Thrown> {
    const { job, graph, entry, standalone } = unplanned;
    if (standalone || job.evaluateAll) return planEntry(graph, entry, "all");
    const planned = await planEntry(graph, entry, trial?.modules);
    if (trial || !isPlan(planned) || planned.trusted.length === 0) return planned;
    return (await maySkip(job, graph, planned)) ? planned : planEntry(graph, entry, "all");
  }

  function maySkip(job: Job, graph: ModuleGraph, plan: Pick<EvaluationPlan, "root" | "trusted">): Promise<boolean> {
    return trials.vouchFor(job, plan, (trial, modules) => launch(trial, {}, { graph, modules }));
  }

  async function canReuse(job: Job, { inputs, skippedModules }: Outcome): Promise<boolean> {
    const graph = graphs.graphFor(job.host);
    const entry = graph.createEntry(job.path, job.entry);
    if (!inputs || !(await isUnchanged({ job, graph, entry }, inputs))) return false;
    if (!skippedModules) return true;
    if (job.evaluateAll) return false;
    // Whether a skipped module loads may rest on anything that it touches, so that is tried again.
    const { skippedOnTrust } = await closureOf(graph, importedModules(entry));
    return maySkip(job, graph, { root: entry, trusted: skippedOnTrust });
  }

  /** Loads and links the job's modules, and queues the job once `turn` has come. */
  async function planAndEnqueue(unplanned: UnplannedJob, trial?: Trial, turn?: Promise<void>): Promise<void> {
    const { standalone, pending } = unplanned;
    const planned = await plan(unplanned, trial);
    await turn;
    if (isPlan(planned)) {
      scheduler.enqueue({ ...unplanned, plan: planned, standalone: standalone || planned.needsProcess });
    } else {
      pending.finishUnstarted({ kind: "thrown", thrown: planned, loading: true });
    }
  }

  /** Other jobs are waiting for a trial, so it waits for none. */
  function start(job: Job, options: RunOptions, trial?: Trial): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (closing) throw closedError();
      options.signal?.throwIfAborted();
      const graph = trial?.graph ?? graphs.graphFor(job.host);
      const entry = graph.createEntry(job.path, job.entry);
      const standalone = job.standalone === true || job.runtool !== undefined;
      const pending = new PendingOutcome({ resolve, reject }, options);
      unsettled.add(pending, options.signal);

      // With one thread, jobs run in the order that they came in, however long their modules take to load.
      const turn = threads === 1 && !trial ? lastEnqueued : undefined;
      const enqueued = planAndEnqueue({ job, graph, entry, standalone, pending, sequence: jobCount++ }, trial, turn);
      const handled = enqueued.catch((error: unknown) => pending.abort(error));
      if (!trial) lastEnqueued = handled;
    });
  }

  function launch(job: Job, options: RunOptions, trial?: Trial): Promise<Outcome> {
    if (!job.setups?.tempdir || closing) return start(job, options, trial);
    return runInTemporaryFolder(job, scheduler.reaper, (moved) => start(moved, options, trial));
  }

  function run(job: Job, options: RunOptions = {}): Promise<Outcome> {
    const { earlier, signal } = options;
    if (!earlier && threads !== 1) return launch(job, options);
    // With one thread, jobs keep their order, and a job may load what an earlier one writes.
    const turn = Promise.resolve(earlier ? serial?.ended : serial?.begun);
    const isReused = turn.then(() => earlier && !closing && !signal?.aborted && canReuse(job, earlier));
    const outcome = isReused.then((is) => (is && earlier ? { ...earlier, cached: true } : launch(job, options)));
    if (threads === 1) serial = { begun: settled(isReused), ended: settled(outcome, serial?.ended) };
    return outcome;
  }

  function close(): Promise<void> {
    unsettled.abortAll(closedError);
    closing ??= scheduler.close();
    return closing;
  }

  return {
    run,
    close,
    warm: (jobs) => scheduler.warm(jobs),
    forget: (paths) => graphs.forget(paths),
  };
}
