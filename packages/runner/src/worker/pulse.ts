import { send } from "./wire.ts";

const { setTimeout, clearTimeout } = globalThis;
const { cpuUsage, getActiveResourcesInfo } = process;
const { now } = Date;

const FIRST_MS = 15;
const STEADY_MS = 100;

/**
 * Tells the parent, for as long as the event loop turns, what keeps it turning. From that the parent knows a wait
 * from a spin. `handBack` is called before the first such report. Returns a function that stops it.
 */
export function startPulse(handBack: () => void): () => void {
  let first = true;
  let timer: NodeJS.Timeout;
  // The first stretch, which most jobs never see the end of, is spent loading and is not measured.
  function wait(delay: number, usage?: NodeJS.CpuUsage): void {
    const since = now();
    timer = setTimeout(() => {
      const open = getActiveResourcesInfo();
      const { user, system } = cpuUsage(usage);
      if (open.length > 0) {
        if (first) handBack();
        send({
          type: "pulse",
          open,
          idle: usage !== undefined && (user + system) / 1000 < (now() - since) / 5,
          handsBack: first,
        });
        first = false;
      }
      wait(Math.min(delay * 1.5, STEADY_MS), cpuUsage());
    }, delay).unref();
  }
  wait(FIRST_MS);
  return () => clearTimeout(timer);
}
