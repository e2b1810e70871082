import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { distUrl } from "../base/built-files.ts";
import { Thread } from "../base/thread.ts";
import type { SyntaxService } from "./syntax.thread.ts";
import { performTask, type ParseTask } from "./tasks.ts";

/** The main thread also serves the compiler and the runner, so it parses for this long at a time. */
const SLICE_MS = 8;
const MAX_THREADS = 3;

// Work is counted in characters, since one document may be a thousand times as long as another.
/** This takes a second or two to parse. A thread spends about a third of that on loading the parsers and warming up. */
const WORTH_A_THREAD = 1_000_000;
/** How much goes to a thread in one message. */
const BATCH = 48_000;

interface Queued {
  task: ParseTask;
  resolve: (value: unknown) => void;
  reject: (error: unknown) => void;
}

function lengthOf(task: ParseTask): number {
  // An empty text is work too.
  return (task.kind === "extract" ? task.document.text : task.code).length + 1;
}

function settle({ resolve, reject }: Queued, result: PromiseSettledResult<unknown> | undefined): void {
  if (result?.status === "fulfilled") resolve(result.value);
  else reject(result?.reason);
}

/** Does tasks in order on the main thread, and on other threads too once the backlog pays for starting them. */
export class TaskQueue {
  readonly #threads = new Set<Thread<SyntaxService>>();
  #idleThreads: Thread<SyntaxService>[] = [];
  #queued: Queued[] = [];
  /** The index of the first task that has not been taken. */
  #next = 0;
  /** The characters in the tasks that have not been taken. */
  #backlog = 0;
  #isDraining = false;

  add(task: ParseTask): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#queued.push({ task, resolve, reject });
      this.#backlog += lengthOf(task);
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

  #takeOne(): Queued | undefined {
    const queued = this.#queued[this.#next];
    if (!queued) return undefined;
    this.#next++;
    this.#backlog -= lengthOf(queued.task);
    return queued;
  }

  #takeBatch(): Queued[] {
    const batch: Queued[] = [];
    const backlogAfter = this.#backlog - BATCH;
    while (this.#backlog > backlogAfter) {
      const queued = this.#takeOne();
      if (!queued) break;
      batch.push(queued);
    }
    return batch;
  }

  #clear(): void {
    this.#queued = [];
    this.#next = 0;
    this.#backlog = 0;
  }

  async #drain(): Promise<void> {
    this.#isDraining = true;
    await nextTurn();
    while (this.#backlog > 0) {
      this.#startThreadIfWorthIt();
      if (this.#backlog > BATCH * 2) for (const thread of this.#idleThreads.splice(0)) void this.#keepBusy(thread);
      await this.#workOneSlice();
      await nextTurn();
    }
    this.#clear();
    this.#isDraining = false;
  }

  async #workOneSlice(): Promise<void> {
    const end = performance.now() + SLICE_MS;
    while (performance.now() < end) {
      const queued = this.#takeOne();
      if (!queued) break;
      await performTask(queued.task).then(queued.resolve, queued.reject);
    }
  }

  #startThreadIfWorthIt(): void {
    const count = this.#threads.size;
    const isWorthIt = this.#backlog > WORTH_A_THREAD * (count + 1);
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
    while (this.#backlog > BATCH) {
      const batch = this.#takeBatch();
      const tasks = batch.map(({ task }) => task);
      const results = thread.call("performAll", tasks);
      const settled = batch.map((queued, index) => results.then((all) => settle(queued, all[index]), queued.reject));
      await Promise.all(settled);
    }
  }
}
