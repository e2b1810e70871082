import type { Job, Outcome, Pool, PoolOptions, RunOptions, Thrown } from "../../protocol/job.ts";
import { GraphCache } from "../graph/graph-cache.ts";
import type { ModuleGraph } from "../graph/graph.ts";
import { isPlan, planEntry, type EvaluationPlan } from "../graph/plan.ts";
import { AbortGroups } from "./abort-groups.ts";
import type { PlannedJob } from "./executor.ts";
import { runInTemporaryFolder } from "./job-folder.ts";
import { PendingOutcome } from "./pending-outcome.ts";
import { Scheduler } from "./scheduler.ts";
import { Trials } from "./trials.ts";

const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;
const closedError = (): Error => new Error("The pool is closed");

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
  if (threads !== undefined && !isCount(threads)) {
    throw new RangeError(`threads must be a whole number above 0, not ${threads}`);
  }
  const scheduler = new Scheduler(threads);
  const graphs = new GraphCache();
  const unsettled = new AbortGroups(() => scheduler.dispatchSoon());
  const trials = new Trials();
  let jobCount = 0;
  let lastEnqueued: Promise<void> | undefined;
  let closing: Promise<void> | undefined;

  async function plan({ job, graph, entry, standalone }: Omit<PlannedJob, "plan">): Promise<EvaluationPlan | Thrown> {
    const planned = await planEntry(graph, entry, standalone || job.evaluateAll === true);
    if (!isPlan(planned) || planned.trusted.length === 0) return planned;
    const maySkip = await trials.vouchFor(job, planned, (trial) => start(trial, {}, graph));
    return maySkip ? planned : planEntry(graph, entry, true);
  }

  /** Loads and links the job's modules, and queues the job once `turn` has come. */
  async function planAndEnqueue(unplanned: Omit<PlannedJob, "plan">, turn: Promise<void> | undefined): Promise<void> {
    const { standalone, pending } = unplanned;
    const planned = await plan(unplanned);
    await turn;
    if (isPlan(planned)) {
      scheduler.enqueue({ ...unplanned, plan: planned, standalone: standalone || planned.needsProcess });
    } else {
      pending.finishUnstarted({ kind: "thrown", thrown: planned, loading: true });
    }
  }

  /** `trialGraph` is given for a trial, which other jobs are waiting for, and so waits for none. */
  function start(job: Job, options: RunOptions, trialGraph?: ModuleGraph): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (closing) throw closedError();
      options.signal?.throwIfAborted();
      const graph = trialGraph ?? graphs.graphFor(job.host);
      const entry = graph.createEntry(job.path, job.entry);
      const standalone = job.standalone === true || job.runtool !== undefined;
      const pending = new PendingOutcome({ resolve, reject }, options);
      unsettled.add(pending, options.signal);

      // With one thread, jobs run in the order that they came in, however long their modules take to load.
      const turn = threads === 1 && !trialGraph ? lastEnqueued : undefined;
      const enqueued = planAndEnqueue({ job, graph, entry, standalone, pending, sequence: jobCount++ }, turn);
      const settled = enqueued.catch((error: unknown) => pending.abort(error));
      if (!trialGraph) lastEnqueued = settled;
    });
  }

  function run(job: Job, options: RunOptions = {}): Promise<Outcome> {
    if (!job.setups?.tempdir || closing) return start(job, options);
    return runInTemporaryFolder(job, scheduler.reaper, (moved) => start(moved, options));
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
