import type { Ending, Outcome, RunOptions } from "../../protocol/job.ts";

interface Resolvers {
  resolve(outcome: Outcome | Promise<Outcome>): void;
  reject(reason: unknown): void;
}

/** The caller's side of one `Pool.run`: its promise, and its stream of output. It settles once. */
export class PendingOutcome {
  readonly #resolvers: Resolvers;
  readonly #options: RunOptions;
  #settled = false;
  #stopJob: (() => void) | undefined;
  #onSettled: (() => void) | undefined;
  #streamedLength = 0;

  constructor(resolvers: Resolvers, options: RunOptions) {
    this.#resolvers = resolvers;
    this.#options = options;
  }

  get settled(): boolean {
    return this.#settled;
  }

  get listsInputs(): boolean {
    return this.#options.listsInputs === true;
  }

  /** Sets the one function to call when it settles, either way. */
  onSettled(listener: () => void): void {
    this.#onSettled = listener;
  }

  /** Sets how to stop the job, now that it runs. It is called at once if the job has already been aborted. */
  onAbort(stopJob: () => void): void {
    if (this.#settled) stopJob();
    else this.#stopJob = stopJob;
  }

  /** Passes on output that begins at `offset`. A job that is run again does not repeat what its first run printed. */
  stream(text: string, offset: number): void {
    const unseen = text.slice(Math.max(0, this.#streamedLength - offset));
    if (!unseen || this.#settled) return;
    this.#streamedLength = offset + text.length;
    try {
      this.#options.onOutput?.(unseen);
    } catch (error) {
      // The caller's own error goes back to the caller.
      this.abort(error);
    }
  }

  abort(reason: unknown): void {
    if (this.#settled) return;
    this.#markSettled();
    this.#stopJob?.();
    this.#resolvers.reject(reason);
  }

  finish(outcome: Outcome | Promise<Outcome>): void {
    if (this.#settled) return;
    this.#markSettled();
    this.#resolvers.resolve(outcome);
  }

  /** Finishes a job that failed before any process ran it. */
  finishUnstarted(ending: Ending): void {
    this.finish({ ending, output: "", messages: [], duration: 0 });
  }

  #markSettled(): void {
    this.#settled = true;
    this.#onSettled?.();
  }
}
