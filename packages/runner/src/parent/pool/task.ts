import type { Graph, Module } from "../graph/graph.ts";
import { blameImport, type Selection } from "../graph/plan.ts";
import type { Frame, Job, Outcome, RunOptions } from "../../protocol/job.ts";
import { originalPosition } from "../transform/edits.ts";
import { restoreQuotation } from "../transform/esm.ts";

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

  /** Finishes with what a worker reported, taking each frame back to the code as it was supplied or read. */
  finishFrom({ culprit, ...outcome }: Outcome & { culprit?: number }): void {
    const { ending } = outcome;
    if (ending.kind === "thrown") {
      const { thrown } = ending;
      const innermost = thrown.frames[0] && this.#sourceAt(thrown.frames[0]);
      if (innermost?.format === "module") thrown.message = restoreQuotation(thrown.message, innermost);
      for (const frame of thrown.frames) {
        const source = this.#sourceAt(frame);
        if (source && "edits" in source) Object.assign(frame, originalPosition(source.code, source.edits, frame));
      }
      if (culprit !== undefined) ending.thrown = blameImport(thrown, this.entry, culprit);
    }
    this.finish(outcome);
  }

  #sourceAt({ file }: Frame): Module["source"] | undefined {
    return (file === this.entry.path ? this.entry : this.graph.find(file))?.source;
  }
}
