import { builtin } from "../base/builtin.ts";
import { createContextRealm } from "../realm/realm.ts";

const MEGABYTE = 2 ** 20;
/** Some contexts are never freed. A worker that has grown past this makes way for a new one. */
const MAX_RESIDENT_BYTES = 320 * MEGABYTE;
/** Measuring the memory costs a tenth of a small job, so it is done no more often than this. */
const CHECK_INTERVAL_MS = 20;

/** A full collection takes time in proportion to what is alive, so this many times as much garbage may gather. */
const GARBAGE_PER_LIVE_BYTE = 2;
const LEAST_GARBAGE_BYTES = 12 * MEGABYTE;
/** This must fit in the space for young objects, whose size `workerCommand` sets. */
const MOST_GARBAGE_BYTES = 48 * MEGABYTE;

// These are taken now, since a job may replace them.
const { memoryUsage } = process;
const { now } = Date;

/** V8 puts `gc` in each context that is made while the flag is on, so it is on for only one. */
function loadCollector(): () => void {
  const { setFlagsFromString } = builtin("node:v8");
  setFlagsFromString("--expose-gc");
  const { gc } = createContextRealm().global;
  setFlagsFromString("--no-expose-gc");
  if (!gc) throw new Error("V8 did not expose its garbage collector");
  return () => gc();
}

/**
 * Frees the contexts of the jobs that have ended. Left to itself, V8 would take their objects to be alive and copy
 * each of them twice, since only a full collection finds that a context is dead.
 */
export class WorkerMemory {
  #collector: (() => void) | undefined;
  #checkedAt = 0;
  #collectAboveBytes = memoryUsage().heapUsed + LEAST_GARBAGE_BYTES;

  /** Call it between jobs. Returns whether the process is still small enough to go on. */
  reclaim(): boolean {
    if (now() - this.#checkedAt < CHECK_INTERVAL_MS) return true;
    this.#checkedAt = now();
    const { heapUsed, rss } = memoryUsage();
    if (rss > MAX_RESIDENT_BYTES) return false;
    if (heapUsed > this.#collectAboveBytes) this.#collect();
    return true;
  }

  #collect(): void {
    this.#collector ??= loadCollector();
    this.#collector();
    const liveBytes = memoryUsage().heapUsed;
    const garbageBytes = Math.max(LEAST_GARBAGE_BYTES, liveBytes * GARBAGE_PER_LIVE_BYTE);
    this.#collectAboveBytes = liveBytes + Math.min(MOST_GARBAGE_BYTES, garbageBytes);
  }
}
