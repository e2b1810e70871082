import { bundled } from "../bundled.ts";
import { answer, type Reply } from "../graph/questions.ts";
import { Shipper } from "../graph/shipper.ts";
import type { Question, WorkerReport } from "../../protocol/messages.ts";
import { toFailure } from "../resolve/refusal.ts";
import { Attempt } from "./attempt.ts";
import { Child, createMarker, jobEnvironment, type Exit } from "./child.ts";
import { exited, HEAP_MEGABYTES } from "./endings.ts";
import type { Reaper } from "./reaper.ts";
import type { Task } from "./task.ts";

/**
 * The seam reaches the classes of Node's own errors by `--expose-internals`. There is a worker on each core already,
 * so helper threads for the collector only cost time.
 */
const CONTEXT_FLAGS = [
  `--max-old-space-size=${HEAP_MEGABYTES}`,
  "--expose-internals",
  "--single-threaded-gc",
  // Each context would otherwise hash its built-in tables anew, under a seed of its own process.
  "--no-rehash-snapshot",
  // Node 20 soon optimises the worker's own code, and each new context undoes that. A job's hot loop still gets there.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=8000000"] : []),
];

/** A process, as the pool sees it. */
export interface Slot {
  /** `spent` takes no more jobs. `waiting` is running a job that uses no processor time. */
  readonly state: "starting" | "free" | "busy" | "waiting" | "spent";
  /** Ends it, and settles once it has gone. */
  stop(): Promise<void>;
}

export interface SlotOwner {
  reaper: Reaper;
  changed(): void;
  requeue(tasks: Task[]): void;
  /** `fault` says why, if the process went before it could take a job. */
  gone(slot: Slot, fault?: string): void;
}

/** The parent's side of a Node process that runs jobs in contexts, one after another, or one job by itself. */
export class Worker implements Slot {
  readonly alone: boolean;
  readonly #owner: SlotOwner;
  readonly #child: Child;
  readonly #shipper = new Shipper();
  /** Sent, and not yet started. */
  #lined: Task[] = [];
  #attempt: Attempt | undefined;
  #round = 0;
  #ready = false;
  #idle = false;
  #slow = false;
  #stopped = false;
  #startOutput = "";

  constructor(owner: SlotOwner, alone: boolean) {
    this.alone = alone;
    this.#owner = owner;
    const marker = createMarker();
    const script = bundled("worker");
    const args = ["--disable-warning=ExperimentalWarning", ...(alone ? [] : CONTEXT_FLAGS), script];
    this.#child = new Child({ command: process.execPath, args, marker, takesOrders: true }, owner.reaper, {
      output: (text) => (this.#ready ? this.#attempt?.print(text) : (this.#startOutput += text)),
      report: (report) => this.#hear(report),
      close: (exit) => this.#close(exit),
    });
    this.#child.order({ type: "setup", marker, env: jobEnvironment() });
  }

  get state(): Slot["state"] {
    if (this.#stopped) return "spent";
    if (this.load === 0) return this.#ready ? "free" : "starting";
    return this.#idle ? "waiting" : "busy";
  }

  get load(): number {
    return this.#lined.length + (this.#attempt ? 1 : 0);
  }

  /** Whether a job may be lined up behind the one that it has. */
  get takesMore(): boolean {
    return this.state === "busy" && !this.alone && !this.#slow;
  }

  hold(held: boolean): void {
    this.#child.hold(held || this.#stopped);
  }

  assign(task: Task): void {
    const { job, graph, selection, alone } = task;
    this.#lined.push(task);
    this.#child.order({
      type: "job",
      ...this.#shipper.ship(graph, selection!),
      ...{ round: this.#round, graph: graph.id, cwd: job.cwd, network: job.network },
      ...{ channel: job.channel === true, standalone: alone },
    });
  }

  stop(): Promise<void> {
    this.#stopped = true;
    this.#child.hold(true);
    this.#child.kill();
    return this.#child.closed;
  }

  #hear(report: WorkerReport): void {
    // It may have gone on to the next job before the kill reached it. That job is run again elsewhere.
    if (this.#stopped && !this.#attempt) return;
    if (report.type === "ready") this.#ready = true;
    else if (report.type === "start") {
      this.#attempt = new Attempt(this.#lined.shift()!, () => void this.stop());
      return;
    } else if (report.type === "question") return void this.#answer(this.#attempt!, report.question);
    else if (report.type === "needs-process") {
      const { task } = this.#attempt!;
      this.#attempt!.pause();
      this.#attempt = undefined;
      task.alone = true;
      void this.stop();
      this.#owner.requeue([task]);
    } else if (report.type === "done") {
      this.#attempt!.task.finishFrom(this.#attempt!.conclude());
      this.#attempt = undefined;
      this.#idle = this.#slow = false;
    } else {
      this.#attempt?.hear(report);
      if (report.type !== "pulse") return;
      this.#idle = report.idle;
      if (report.handsBack) {
        this.#round++;
        this.#slow = true;
        this.#owner.requeue(this.#lined.splice(0));
      }
    }
    this.#owner.changed();
  }

  async #answer(attempt: Attempt, question: Question): Promise<void> {
    const { graph, entry, alone } = attempt.task;
    attempt.pause();
    const { selection, ...reply } = await answer(graph, entry, question, alone).catch((error: unknown): Reply => ({
      failure: toFailure(error),
    }));
    const shipment = selection ? this.#shipper.ship(graph, selection) : { records: [], namespaces: [] };
    this.#child.order({ type: "answer", ...reply, ...shipment });
    attempt.resume();
  }

  #close(exit: Exit): void {
    const unasked = !this.#stopped;
    this.#stopped = true;
    this.#attempt?.task.finishFrom(this.#attempt.conclude(exit));
    this.#attempt = undefined;
    this.#owner.requeue(this.#lined.splice(0));
    if (this.#ready || !unasked) return this.#owner.gone(this);
    const ending = exited(exit);
    const reason = "message" in ending ? ending.message : "its process exited";
    this.#owner.gone(this, `${reason} before it could run anything\n${this.#startOutput}`.trim());
  }
}
