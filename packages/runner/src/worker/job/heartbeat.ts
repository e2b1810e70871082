import type { Outbox } from "../ipc/outbox.ts";

// These are taken now, since a job may replace them.
const { setTimeout, clearTimeout } = globalThis;
const { now } = Date;

const FIRST_INTERVAL_MS = 15;
const LONGEST_INTERVAL_MS = 100;
const INTERVAL_GROWTH = 1.5;
/** A job is idle if it used the processor for less than this share of an interval. */
const IDLE_SHARE = 1 / 5;

/**
 * Tells the parent, for as long as the event loop turns, which handles keep it turning. From that the parent can tell
 * a job that waits from one that spins. Returns a function that stops it.
 */
export function startHeartbeat(outbox: Outbox, beforeFirstReport?: () => void): () => void {
  const cpuUsage = process.cpuUsage.bind(process);
  const openHandles = process.getActiveResourcesInfo.bind(process);
  let isFirst = true;
  let timer: NodeJS.Timeout;

  function report(idle: boolean): void {
    const open = openHandles();
    if (open.length === 0) return;
    if (isFirst) beforeFirstReport?.();
    outbox.send({ type: "heartbeat", open, idle, returnsQueuedJobs: isFirst });
    isFirst = false;
  }

  function wasIdle(since: number, usageBefore: NodeJS.CpuUsage): boolean {
    const { user, system } = cpuUsage(usageBefore);
    const busyMs = (user + system) / 1000;
    return busyMs < (now() - since) * IDLE_SHARE;
  }

  function schedule(interval: number, usageBefore?: NodeJS.CpuUsage): void {
    const since = now();
    timer = setTimeout(() => {
      report(usageBefore !== undefined && wasIdle(since, usageBefore));
      schedule(Math.min(interval * INTERVAL_GROWTH, LONGEST_INTERVAL_MS), cpuUsage());
    }, interval).unref();
  }

  // The first interval is not measured: it is spent loading, and most jobs end within it.
  schedule(FIRST_INTERVAL_MS);
  return () => clearTimeout(timer);
}
