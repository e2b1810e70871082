import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";

type Timer = (NodeJS.Timeout | NodeJS.Immediate) & { _destroyed?: boolean };

// These are taken now, since a job may replace them.
const { clearTimeout, clearImmediate } = globalThis;

/** The fewest timers that are added between two sweeps for those that have fired. */
const SWEEP_INTERVAL = 1024;

function cancel(timer: Timer): void {
  if ("refresh" in timer) clearTimeout(timer);
  else clearImmediate(timer);
}

/** The timers that one job has set. */
export class JobTimers {
  readonly #timers = new Set<Timer>();
  #nextSweepSize = SWEEP_INTERVAL;
  #stopped = false;

  add(timer: Timer): void {
    if (this.#stopped) {
      cancel(timer);
      return;
    }
    this.#timers.add(timer);
    if (this.#timers.size >= this.#nextSweepSize) this.#sweep();
  }

  /** Cancels the job's timers, and any that it goes on to set. */
  stop(): void {
    this.#stopped = true;
    this.#timers.forEach(cancel);
    this.#timers.clear();
  }

  #sweep(): void {
    for (const timer of this.#timers) if (timer._destroyed) this.#timers.delete(timer);
    this.#nextSweepSize = this.#timers.size * 2 + SWEEP_INTERVAL;
  }
}

/** Notes each timer that is set through `node:timers`, from which a context takes its globals too. Call it once. */
export function trackTimers(jobs: JobHolder<{ readonly timers: JobTimers }>): void {
  intercept(builtin("node:timers"), ["setTimeout", "setInterval", "setImmediate"], (call) => {
    const timer = call() as Timer;
    jobs.current.timers.add(timer);
    return timer;
  });
}
