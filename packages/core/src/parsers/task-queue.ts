import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { distUrl } from "../base/built-files.ts";
import { Thread } from "../base/thread.ts";
import type { SyntaxService } from "./syntax.thread.ts";
import { performTask, type ParseTask } from "./tasks.ts";

/** The main thread also serves the compiler and the runner, so it parses for this long at a time. */
const SLICE_MS = 8;
/** The first slices are slow, since the parsers' code is not yet optimised, and would overstate the work. */
const SLICES_BEFORE_ESTIMATE = 12;
/** A thread spends about a third of this on loading the parsers and warming up. */
const WORTH_A_THREAD_MS = 2000;
const MAX_THREADS = 3;
/** The number of tasks in one message to a thread. */
const BATCH = 32;

interface Queued {
  task: ParseTask;
  resolve: (value: unknown) => void;
  reject: (error: unknown) => void;
}

/** Does tasks in order on the main thread, and on other threads too once the backlog pays for starting them. */
export class TaskQueue {
  readonly #threads = new Set<Thread<SyntaxService>>();
  #idleThreads: Thread<SyntaxService>[] = [];
  #queued: Queued[] = [];
  /** The index of the first task that has not been taken. */
  #next = 0;
  #isDraining = false;

  add(task: ParseTask): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#queued.push({ task, resolve, reject });
      if (!this.#isDraining) void this.#drain();
    });
  }

  /** Stops the threads, and drops the tasks that have not begun. */
  async close(): Promise<void> {
    const threads = [...this.#threads];
    this.#threads.clear();
    this.#idleThreads = [];
    this.#clear();
    await Promise.all(threads.map((thread) => thread.close()));
  }

  get #backlog(): number {
    return this.#queued.length - this.#next;
  }

  #take(count: number): Queued[] {
    const taken = this.#queued.slice(this.#next, this.#next + count);
    this.#next += taken.length;
    return taken;
  }

  #clear(): void {
    this.#queued = [];
    this.#next = 0;
  }

  async #drain(): Promise<void> {
    this.#isDraining = true;
    let done = 0;
    await nextTurn();
    for (let slices = 0; this.#backlog > 0; slices++) {
      // Time is counted in slices, which leaves out the one long wait for a parser to load.
      if (slices > SLICES_BEFORE_ESTIMATE) this.#startThreadIfWorthIt((slices * SLICE_MS) / done);
      if (this.#backlog > BATCH * 4) for (const thread of this.#idleThreads.splice(0)) void this.#keepBusy(thread);
      done += await this.#workOneSlice();
      await nextTurn();
    }
    this.#clear();
    this.#isDraining = false;
  }

  /** Gives the number of tasks that it did. */
  async #workOneSlice(): Promise<number> {
    const end = performance.now() + SLICE_MS;
    let done = 0;
    while (performance.now() < end) {
      const [queued] = this.#take(1);
      if (!queued) break;
      await performTask(queued.task).then(queued.resolve, queued.reject);
      done++;
    }
    return done;
  }

  #startThreadIfWorthIt(msPerTask: number): void {
    const count = this.#threads.size;
    const isWorthIt = msPerTask * this.#backlog > WORTH_A_THREAD_MS * (count + 1);
    if (!isWorthIt || count >= Math.min(MAX_THREADS, availableParallelism() - 1)) return;
    const thread = new Thread<SyntaxService>(distUrl("syntax.thread.js"));
    this.#threads.add(thread);
    this.#idleThreads.push(thread);
  }

  /** Two batches are in flight, so that the thread does not wait for the main one to end its slice. */
  async #keepBusy(thread: Thread<SyntaxService>): Promise<void> {
    await Promise.all([this.#sendBatches(thread), this.#sendBatches(thread)]);
    if (this.#threads.has(thread)) this.#idleThreads.push(thread);
  }

  /** The last tasks are left to the main thread, which would otherwise wait for them. */
  async #sendBatches(thread: Thread<SyntaxService>): Promise<void> {
    while (this.#backlog > BATCH * 2) {
      const batch = this.#take(BATCH);
      const tasks = batch.map(({ task }) => task);
      const results = thread.call("performAll", tasks);
      await Promise.all(batch.map(({ resolve, reject }, index) => results.then((all) => resolve(all[index]), reject)));
    }
  }
}
