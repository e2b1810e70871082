import { availableParallelism } from "node:os";
import type { Executor, ExecutorOwner, ExecutorState, PlannedJob } from "./executor.ts";
import { Reaper } from "./reaper.ts";
import { RuntoolExecutor } from "./runtool.ts";
import { WorkerExecutor } from "./worker.ts";

/** The most processes that a pool grows to while its jobs only wait. */
const MAX_PROCESSES = 24;
/** The most jobs queued at one worker. They keep it busy while this process has no time to send it more. */
const MAX_JOBS_PER_WORKER = 32;
/** A worker takes about as long to start as this many jobs take to run. */
const JOBS_PER_START = 40;
/** How long a short queue waits for the existing workers, before more are started. */
const GROWTH_DELAY_MS = 50;

/** A job that would only stop its worker, and be run again, goes to a process of its own at once. */
function getsOwnProcess({ standalone, plan }: PlannedJob): boolean {
  return standalone || plan.steps.some(({ needsProcess }) => needsProcess);
}

/** Decides which process runs which job, and how many processes there are. */
export class Scheduler implements ExecutorOwner {
  readonly reaper = new Reaper();
  /** The most jobs that compute at once. */
  readonly #maxBusy: number;
  /** The most jobs that run at once, whether they compute or wait. */
  readonly #maxRunning: number;
  readonly #executors = new Set<Executor>();
  /** The jobs that no executor has, in the order of their `sequence`. */
  readonly #queue: PlannedJob[] = [];
  #dispatchIsScheduled = false;
  #growthTimer: NodeJS.Timeout | undefined;
  /** The queue has not been empty for `GROWTH_DELAY_MS`. */
  #growthDelayPassed = false;
  #closed = false;

  constructor(threads: number | undefined) {
    this.#maxBusy = threads ?? availableParallelism();
    this.#maxRunning = threads ?? Math.max(MAX_PROCESSES, this.#maxBusy);
  }

  warm(jobs: number): void {
    if (this.#closed) return;
    const wanted = Math.min(this.#maxBusy, Math.ceil(jobs / JOBS_PER_START));
    while (this.#executors.size < wanted) this.#startWorker({ standalone: false }).keepParentAlive(false);
  }

  enqueue(planned: PlannedJob): void {
    const lastEarlier = this.#queue.findLastIndex(({ sequence }) => sequence < planned.sequence);
    this.#queue.splice(lastEarlier + 1, 0, planned);
    this.dispatchSoon();
  }

  remove(executor: Executor, startFailure?: string): void {
    this.#executors.delete(executor);
    if (startFailure !== undefined) {
      // Each failed start fails one job, or the pool would start workers for ever.
      this.#queue.shift()?.pending.finishUnstarted({ kind: "crash", message: startFailure });
    }
    this.dispatchSoon();
  }

  /** All the changes of one tick lead to one dispatch. */
  dispatchSoon(): void {
    if (this.#dispatchIsScheduled) return;
    this.#dispatchIsScheduled = true;
    process.nextTick(() => {
      this.#dispatchIsScheduled = false;
      if (!this.#closed) this.#dispatch();
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#growthTimer);
    await Promise.all([...this.#executors].map((executor) => executor.stop()));
    await this.reaper.close();
  }

  #dispatch(): void {
    const blocked = this.#assignQueuedJobs();
    if (!blocked) {
      this.#resetGrowthDelay();
      this.#stopSurplusWorkers();
    } else if (!getsOwnProcess(blocked)) {
      this.#grow();
    }
    for (const worker of this.#workers()) worker.keepParentAlive(worker.jobCount > 0 || blocked !== undefined);
  }

  /** Assigns jobs in order, and drops aborted ones. Returns the first for which there is no room, if any. */
  #assignQueuedJobs(): PlannedJob | undefined {
    for (let next = this.#queue[0]; next; next = this.#queue[0]) {
      if (!next.pending.settled && !this.#tryAssign(next)) return next;
      this.#queue.shift();
    }
    return undefined;
  }

  #tryAssign(planned: PlannedJob): boolean {
    if (!getsOwnProcess(planned)) {
      const worker = this.#freeWorker() ?? this.#workerToQueueAt();
      worker?.assign(planned);
      return worker !== undefined;
    }
    if (!this.#hasRoom()) return false;
    const { runtool } = planned.job;
    if (runtool) this.#executors.add(new RuntoolExecutor(this, planned, runtool));
    else this.#startWorker({ standalone: true }).assign({ ...planned, standalone: true });
    return true;
  }

  #freeWorker(): WorkerExecutor | undefined {
    return this.#hasRoom() ? this.#workers().find(({ state }) => state === "free") : undefined;
  }

  /** The least loaded worker. None takes more than half of its share of the queue, so that all finish together. */
  #workerToQueueAt(): WorkerExecutor | undefined {
    const limit = Math.min(MAX_JOBS_PER_WORKER, this.#queue.length / (2 * this.#maxBusy));
    const candidates = this.#workers().filter(({ canQueue, jobCount }) => canQueue && jobCount < limit);
    return candidates.sort((a, b) => a.jobCount - b.jobCount)[0];
  }

  /** Starts workers for the queue. They get no job until they are ready: a running worker may get through it first. */
  #grow(): void {
    const wanted = this.#startingWorkersWanted();
    for (let starting = this.#count("starting"); starting < wanted && this.#hasRoom(starting); starting++) {
      this.#startWorker({ standalone: false });
    }
    this.#growthTimer ??= setTimeout(() => {
      this.#growthDelayPassed = true;
      this.dispatchSoon();
    }, GROWTH_DELAY_MS);
  }

  #startingWorkersWanted(): number {
    const hasBacklog = this.#growthDelayPassed || this.#queue.length > JOBS_PER_START;
    if (hasBacklog) return this.#queue.length;
    const willBeServedSoon = this.#count("busy", "starting") > 0;
    return willBeServedSoon ? 0 : 1;
  }

  #resetGrowthDelay(): void {
    clearTimeout(this.#growthTimer);
    this.#growthTimer = undefined;
    this.#growthDelayPassed = false;
  }

  /** Once no job runs, a pool that grew for waiting jobs shrinks back. */
  #stopSurplusWorkers(): void {
    if (this.#count("busy", "waiting") > 0) return;
    const alive = this.#workers().filter(({ state }) => state !== "stopped");
    for (const surplus of alive.slice(this.#maxBusy)) void surplus.stop();
  }

  /** Whether one more job may run, if `starting` workers are counted as busy. */
  #hasRoom(starting = 0): boolean {
    const busy = this.#count("busy") + starting;
    return busy < this.#maxBusy && busy + this.#count("waiting") < this.#maxRunning;
  }

  #count(...states: ExecutorState[]): number {
    return [...this.#executors].filter(({ state }) => states.includes(state)).length;
  }

  #workers(): WorkerExecutor[] {
    return [...this.#executors].filter((executor) => executor instanceof WorkerExecutor);
  }

  #startWorker({ standalone }: { standalone: boolean }): WorkerExecutor {
    const worker = new WorkerExecutor(this, standalone);
    this.#executors.add(worker);
    return worker;
  }
}
