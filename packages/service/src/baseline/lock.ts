import { mkdirSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isSystemError, statOf, UsageError } from "@tskeptic/core";

/** A lock is held for one read and one write, so one this old was left by a run that died. */
const STALE_LOCK_MS = 5000;
const RETRY_MS = 20;

/** Writes a file while no other run does. */
export async function withLock<T>(path: string, write: () => T): Promise<T> {
  const lock = `${path}.lock`;
  try {
    while (!takeLock(lock)) await sleep(RETRY_MS);
    try {
      return write();
    } finally {
      rmSync(lock, { recursive: true, force: true });
    }
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new UsageError(`${path} cannot be written: ${error.message}`, { cause: error });
  }
}

function takeLock(lock: string): boolean {
  const takenAt = statOf(lock)?.mtimeMs ?? Infinity;
  if (takenAt < Date.now() - STALE_LOCK_MS) rmSync(lock, { recursive: true, force: true });
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if (isSystemError(error, "EEXIST")) return false;
    throw error;
  }
}
