/** `setTimeout` fires at once for any longer delay. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** Measures how long a job has run, less its pauses, and holds the one deadline that applies to it. */
export class JobTimer {
  #elapsedBeforeMs = 0;
  #running: { since: number; timeout: NodeJS.Timeout } | undefined;

  get elapsedMs(): number {
    const currentMs = this.#running ? performance.now() - this.#running.since : 0;
    return this.#elapsedBeforeMs + currentMs;
  }

  /** Runs the clock, and calls `expire` after `delayMs`, unless it is paused or run again before then. */
  run(delayMs: number, expire: () => void): void {
    this.pause();
    const expireIfCurrent = (): void => {
      if (this.#running?.timeout === timeout) expire();
    };
    // If it is this process that was busy, the job's end is waiting in the pipe, and is read before the immediate.
    const timeout = setTimeout(() => setImmediate(expireIfCurrent), Math.min(delayMs, MAX_DELAY_MS));
    this.#running = { since: performance.now(), timeout };
  }

  pause(): void {
    this.#elapsedBeforeMs = this.elapsedMs;
    clearTimeout(this.#running?.timeout);
    this.#running = undefined;
  }

  /** Pauses, and sets the clock back to zero. */
  reset(): void {
    this.pause();
    this.#elapsedBeforeMs = 0;
  }
}
