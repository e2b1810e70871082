import { setTimeout as sleep } from "node:timers/promises";
import { hasCode, isSystemError, UsageError } from "@tskeptic/core";

/** A lock is held for one read and one write, so one this old was left by a run that died. */
const STALE_LOCK_MS = 5000;
const RETRY_MS = 20;

/** Writes a file while no other run does. */
export async function withLock<T>(path: string, write: () => T): Promise<T> {
  try {
    const release = await takeLock(path);
    try {
      return write();
    } finally {
      release();
    }
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new UsageError(`${path} cannot be written: ${error.message}`, { cause: error });
  }
}

async function takeLock(path: string): Promise<() => void> {
  const { lockSync } = await import("./lock-library.ts");
  // The library's own retries would go on after any error, such as a folder that is read-only.
  for (;;) {
    try {
      return lockSync(path, { stale: STALE_LOCK_MS, realpath: false });
    } catch (error) {
      if (!hasCode(error, "ELOCKED")) throw error;
    }
    await sleep(RETRY_MS);
  }
}
