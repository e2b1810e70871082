import type { Graph, Module } from "../graph/graph.ts";
import { blameImport, type Selection } from "../graph/plan.ts";
import type { Frame, Job, Outcome, RunOptions } from "../job.ts";
import { originalPosition } from "../syntax/edits.ts";

/** A job, from `run` to its outcome. */
export class Task {
  readonly outcome: Promise<Outcome>;
  readonly job: Job;
  readonly graph: Graph;
  readonly entry: Module;
  /** Its place among the jobs of its pool. */
  readonly number: number;
  selection: Selection | undefined;
  /** It gets a process of its own. */
  alone: boolean;
  settled = false;
  readonly #options: RunOptions;
  #resolve!: (outcome: Outcome) => void;
  #reject!: (reason: unknown) => void;
  #interrupt: (() => void) | undefined;
  #streamed = 0;

  constructor(job: Job, options: RunOptions, graph: Graph, number: number) {
    this.job = job;
    this.graph = graph;
    this.number = number;
    this.entry = graph.entry(job.path, job.entry);
    this.alone = job.standalone === true || job.runtool !== undefined;
    this.#options = options;
    this.outcome = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  /** Sets how to stop the job now that it runs. It is called at once if the job was aborted on its way. */
  onAbort(interrupt: () => void): void {
    if (this.settled) interrupt();
    else this.#interrupt = interrupt;
  }

  abort(reason: unknown): void {
    if (this.settled) return;
    this.settled = true;
    this.#interrupt?.();
    this.#reject(reason);
  }

  /** Passes on output that begins at `offset`, unless an attempt before this one already has. */
  stream(text: string, offset: number): void {
    const fresh = text.slice(Math.max(0, this.#streamed - offset));
    if (!fresh || this.settled) return;
    this.#streamed = offset + text.length;
    try {
      this.#options.onOutput?.(fresh);
    } catch (error) {
      this.abort(error);
    }
  }

  finish(outcome: Outcome): void {
    this.settled = true;
    this.#resolve(outcome);
  }

  /** Finishes with what a process reported, taking each frame back to the code as it was supplied or read. */
  finishFrom({ culprit, ...outcome }: Outcome & { culprit?: number }, locate = this.#locate): void {
    const { ending } = outcome;
    if (ending.kind === "thrown") {
      ending.thrown.frames = ending.thrown.frames.flatMap(locate);
      if (culprit !== undefined) ending.thrown = blameImport(ending.thrown, this.entry, culprit);
    }
    this.finish(outcome);
  }

  readonly #locate = (frame: Frame): Frame[] => {
    const source = (frame.file === this.entry.path ? this.entry : this.graph.find(frame.file))?.source;
    return [source && "edits" in source ? { ...frame, ...originalPosition(source.code, source.edits, frame) } : frame];
  };
}
