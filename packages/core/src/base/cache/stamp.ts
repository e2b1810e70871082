import type { Stats } from "node:fs";

/** Changes whenever a file does. The change time cannot be put back, as the modification time can. */
export function stampOf(stats: Stats | undefined): string {
  if (!stats) return "";
  return stats.isDirectory() ? "folder" : `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
}

/** Whether a file may have changed since `time`, and so after it was read. */
export function mayHaveChangedSince(stats: Stats | undefined, time: number): boolean {
  if (!stats || stats.isDirectory()) return false;
  // A file's time lags the clock by up to a tick, and some file systems count in one or two whole seconds.
  const isWholeSeconds = stats.ctimeMs % 1000 === 0;
  const marginMs = isWholeSeconds ? 2000 : 10;
  return stats.ctimeMs > time - marginMs;
}
