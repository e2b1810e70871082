import { join } from "node:path";
import type { Disk } from "../../project/workspace/disk.ts";

/** The nearest folder that holds one of some files or folders. */
export function folderHolding(names: readonly string[], folders: readonly string[], disk: Disk): string | undefined {
  return folders.find((folder) => names.some((name) => disk.stat(join(folder, name))));
}

/** The roots of a site that is built in its package's folder. */
export function packageRoots(folders: readonly string[], disk: Disk): string[] {
  return folders.filter((folder) => disk.isFile(join(folder, "package.json")));
}
