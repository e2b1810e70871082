import type { Stats } from "node:fs";

/** Changes whenever a file does. The change time cannot be put back, as the modification time can. */
export function stampOf(stats: Stats | undefined): string {
  if (!stats) return "";
  return stats.isDirectory() ? "folder" : `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
}

/** Whether a file may have changed since `time`, and so after it was read. Some file systems count in seconds. */
export function mayHaveChangedSince(stats: Stats | undefined, time: number): boolean {
  return stats !== undefined && !stats.isDirectory() && stats.ctimeMs > time - (stats.ctimeMs % 1000 === 0 ? 2000 : 10);
}
