import { availableParallelism } from "node:os";
import { Reaper } from "./reaper.ts";
import { ToolRun } from "./runtool.ts";
import type { Task } from "./task.ts";
import { Worker, type Slot, type SlotOwner } from "./worker.ts";

/** The most processes that a pool grows to while its jobs only wait. */
const MOST_WAITING = 24;
/** The most jobs lined up at one worker, which keep it busy while this process is. */
const MOST_LINED = 32;
/** A worker takes about as long to start as this many jobs take to run. */
const JOBS_PER_START = 40;
/** How long a short queue waits for the workers that there are. */
const PATIENCE_MS = 50;

/** Decides which process runs which job, and how many processes there are. */
export class Scheduler implements SlotOwner {
  readonly reaper = new Reaper();
  /** The most jobs that compute at once, and the most that run at once. */
  readonly #cores: number;
  readonly #most: number;
  readonly #slots = new Set<Slot>();
  #queue: Task[] = [];
  #due = false;
  #patience: NodeJS.Timeout | undefined;
  #impatient = false;
  #closed = false;

  constructor(threads: number | undefined) {
    this.#cores = threads ?? availableParallelism();
    this.#most = threads ?? Math.max(MOST_WAITING, this.#cores);
  }

  warm(jobs: number): void {
    const wanted = Math.min(this.#cores, Math.ceil(jobs / JOBS_PER_START));
    while (!this.#closed && this.#slots.size < wanted) this.#start(false).hold(false);
  }

  enqueue(task: Task): void {
    this.#queue.splice(this.#queue.findLastIndex(({ number }) => number < task.number) + 1, 0, task);
    this.changed();
  }

  requeue(tasks: Task[]): void {
    for (const task of tasks) this.enqueue(task);
  }

  gone(slot: Slot, fault?: string): void {
    this.#slots.delete(slot);
    // One job bears each failed start, or the pool would start workers for ever.
    const task = fault === undefined ? undefined : this.#queue.shift();
    task?.finish({ ending: { kind: "crash", message: fault! }, output: "", messages: [], duration: 0 });
    this.changed();
  }

  changed(): void {
    if (this.#due) return;
    this.#due = true;
    process.nextTick(() => {
      this.#due = false;
      if (!this.#closed) this.#dispatch();
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#patience);
    await Promise.all([...this.#slots].map((slot) => slot.stop()));
    await this.reaper.close();
  }

  #count(...states: Slot["state"][]): number {
    return [...this.#slots].filter(({ state }) => states.includes(state)).length;
  }

  #workers(): Worker[] {
    return [...this.#slots].filter((slot) => slot instanceof Worker);
  }

  #start(alone: boolean): Worker {
    const worker = new Worker(this, alone);
    this.#slots.add(worker);
    return worker;
  }

  #hasRoom(starting: number): boolean {
    const busy = this.#count("busy") + starting;
    return busy < this.#cores && busy + this.#count("waiting") < this.#most;
  }

  #place(task: Task): boolean {
    const room = this.#hasRoom(0);
    if (task.alone) {
      if (room && task.job.runtool) this.#slots.add(new ToolRun(this, task));
      else if (room) this.#start(true).assign(task);
      return room;
    }
    const depth = Math.min(MOST_LINED, this.#queue.length / (2 * this.#cores));
    const workers = this.#workers();
    const worker =
      (room ? workers.find(({ state }) => state === "free") : undefined) ??
      workers.filter(({ takesMore, load }) => takesMore && load < depth).sort((a, b) => a.load - b.load)[0];
    worker?.assign(task);
    return worker !== undefined;
  }

  /** Jobs are not promised to a worker that is still starting: one that is running may well get through them first. */
  #grow(): void {
    const worthIt = this.#impatient || this.#queue.length > JOBS_PER_START || this.#count("busy", "starting") === 0;
    let starting = this.#count("starting");
    for (; worthIt && starting < this.#queue.length && this.#hasRoom(starting); starting++) {
      this.#start(false);
      if (!this.#impatient && this.#queue.length <= JOBS_PER_START) break;
    }
    this.#patience ??= setTimeout(() => {
      this.#impatient = true;
      this.changed();
    }, PATIENCE_MS);
  }

  #dispatch(): void {
    while (this.#queue[0] && (this.#queue[0].settled || this.#place(this.#queue[0]))) this.#queue.shift();
    const waiting = this.#queue[0];
    if (waiting && !waiting.alone) this.#grow();
    if (!waiting) {
      clearTimeout(this.#patience);
      this.#patience = undefined;
      this.#impatient = false;
    }
    const workers = this.#workers();
    if (!waiting && this.#count("busy", "waiting") === 0) {
      for (const spare of workers.filter(({ state }) => state !== "spent").slice(this.#cores)) void spare.stop();
    }
    for (const worker of workers) worker.hold(worker.load > 0 || waiting !== undefined);
  }
}
