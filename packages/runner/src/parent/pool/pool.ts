import { Graphs } from "../graph/graphs.ts";
import { selectEntry } from "../graph/plan.ts";
import type { Job, Outcome, Pool, PoolOptions, RunOptions } from "../../protocol/job.ts";
import { Scheduler } from "./scheduler.ts";
import { Task } from "./task.ts";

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
  if (threads !== undefined && !(Number.isInteger(threads) && threads > 0)) {
    throw new RangeError(`threads must be a whole number above 0, not ${threads}`);
  }
  const scheduler = new Scheduler(threads);
  const graphs = new Graphs();
  /** The tasks under way, by the signal that aborts them. One listener serves them all. */
  const groups = new Map<AbortSignal | undefined, { tasks: Set<Task>; abort: () => void }>();
  let count = 0;
  let previous: Promise<void> | undefined;
  let closing: Promise<void> | undefined;

  function track(task: Task, signal: AbortSignal | undefined): () => void {
    let group = groups.get(signal);
    if (!group) {
      const tasks = new Set<Task>();
      group = { tasks, abort: () => (tasks.forEach((each) => each.abort(signal?.reason)), scheduler.changed()) };
      groups.set(signal, group);
      signal?.addEventListener("abort", group.abort);
    }
    const { tasks, abort } = group;
    tasks.add(task);
    return () => {
      tasks.delete(task);
      if (tasks.size > 0) return;
      groups.delete(signal);
      signal?.removeEventListener("abort", abort);
    };
  }

  async function prepare(task: Task, after: Promise<void> | undefined): Promise<void> {
    const selection = await selectEntry(task.graph, task.entry, task.alone);
    await after;
    if (!("steps" in selection)) {
      return task.finish({
        ending: { kind: "thrown", thrown: selection, loading: true },
        output: "",
        messages: [],
        duration: 0,
      });
    }
    task.selection = selection;
    task.alone ||= selection.needsProcess;
    scheduler.enqueue(task);
  }

  async function run(job: Job, options: RunOptions = {}): Promise<Outcome> {
    if (closing) throw new Error("The pool is closed");
    options.signal?.throwIfAborted();
    const task = new Task(job, options, graphs.of(job.host), count++);
    const untrack = track(task, options.signal);
    // With one thread, jobs run in the order that they came in, however long their modules take to load.
    previous = prepare(task, threads === 1 ? previous : undefined).catch((error: unknown) => task.abort(error));
    return task.outcome.finally(untrack);
  }

  function close(): Promise<void> {
    for (const { tasks } of groups.values()) for (const task of tasks) task.abort(new Error("The pool is closed"));
    return (closing ??= scheduler.close());
  }

  return { run, close, warm: (jobs) => scheduler.warm(jobs), forget: (paths) => graphs.forget(paths) };
}
