import type { Stats } from "node:fs";
import { sep } from "node:path";
import { statOf } from "../files/stat.ts";

/** A path whose stamp changes when a file comes to a folder, or goes. The folder's own tells only that it exists. */
export function listingOf(folder: string): string {
  return folder + sep;
}

/** Changes whenever a file does. The change time cannot be put back, as the modification time can. */
export function stampOf(path: string): string {
  return stampFrom(path, statOf(path));
}

/** The stamp of a file, or `undefined` if it may have changed since `time`, and so after it was read. */
export function stampAsOf(path: string, time: number): string | undefined {
  const stats = statOf(path);
  const hasTime = stats !== undefined && !isPlainFolder(path, stats);
  return hasTime && mayHaveChangedSince(stats, time) ? undefined : stampFrom(path, stats);
}

function stampFrom(path: string, stats: Stats | undefined): string {
  if (!stats) return "";
  return isPlainFolder(path, stats) ? "folder" : `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}`;
}

function isPlainFolder(path: string, stats: Stats): boolean {
  return stats.isDirectory() && !path.endsWith(sep);
}

function mayHaveChangedSince({ ctimeMs }: Stats, time: number): boolean {
  // A file's time lags the clock by up to a tick, and some file systems count in one or two whole seconds.
  const isWholeSeconds = ctimeMs % 1000 === 0;
  const marginMs = isWholeSeconds ? 2000 : 10;
  return ctimeMs > time - marginMs;
}
