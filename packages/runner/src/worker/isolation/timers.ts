import { intercept } from "./intercept.ts";

type Timer = NodeJS.Timeout | NodeJS.Immediate;

const { clearTimeout, clearImmediate } = globalThis;
const started = new Set<Timer>();
let sweepAt = 1024;
let stopped = false;

function clear(timer: Timer): void {
  if ("refresh" in timer) clearTimeout(timer);
  else clearImmediate(timer);
}

function remember(timer: Timer): void {
  if (stopped) return clear(timer);
  if (started.add(timer).size < sweepAt) return;
  for (const old of started) if ((old as { _destroyed?: boolean })._destroyed) started.delete(old);
  sweepAt = started.size * 2 + 1024;
}

/** Notes each timer that is set through `node:timers`, from which a context takes its globals too. */
export function trackTimers(timers: object): void {
  intercept(timers, ["setTimeout", "setInterval", "setImmediate"], (call) => {
    const timer = call() as Timer;
    remember(timer);
    return timer;
  });
}

/** Cancels the job's timers, and any that it goes on to set. */
export function stopTimers(): void {
  stopped = true;
  started.forEach(clear);
  started.clear();
}

export function resetTimers(): void {
  stopTimers();
  stopped = false;
}
