// While a file is written in place, a backup holds what it held before. One that is found later tells of a kill.
import crypto from "node:crypto";
import { realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { statOf } from "./stat.ts";

const EXTENSION = ".doctest-backup";

/** Where the backup of a file goes: beside it, or else in the system's temporary folder. The file must exist. */
export function backupPaths(path: string): [beside: string, elsewhere: string] {
  const real = realpathSync.native(path);
  return [real + EXTENSION, join(tmpdir(), crypto.hash("sha256", real) + EXTENSION)];
}

/** The backup that a write of this file has left, if any. */
export function backupOf(path: string): string | undefined {
  return statOf(path) && backupPaths(path).find((backup) => statOf(backup));
}

export function describeBackup(path: string, backup: string): string {
  return `A write of ${path} was cut short, and ${backup} holds what the file held before. If the file is damaged, copy that over it. Then delete the backup.`;
}
