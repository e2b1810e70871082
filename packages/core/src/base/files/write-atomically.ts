import { chmodSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { statOf } from "./stat.ts";

/** Readers see the old content or the new, never a part. The file keeps its mode, and a link to it stays a link. */
export function writeAtomically(path: string, content: string | Buffer): void {
  const existing = statOf(path);
  const target = existing ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}-${threadId}.tmp`);
  try {
    writeFileSync(temporary, content);
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
