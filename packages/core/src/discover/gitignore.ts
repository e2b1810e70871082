import { dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import type { Disk } from "../project/workspace/disk.ts";
import { relativePath, upFrom } from "../base/files/paths.ts";

/** The rules of one ignore file, and the folder that they are relative to. */
export interface IgnoreFile {
  directory: string;
  rules: Ignore;
}

export function ignoreFileIn(directory: string, disk: Disk, name: string = ".gitignore"): IgnoreFile[] {
  const text = disk.read(join(directory, name));
  return text ? [{ directory, rules: ignore.default({ ignorecase: false, allowRelativePaths: true }).add(text) }] : [];
}

/** The files that govern a folder from above, outermost first. With no repository, they go as far as `root`. */
export function ignoreFilesAbove(directory: string, root: string, disk: Disk): IgnoreFile[] {
  const repository = upFrom(directory).find((folder) => disk.stat(join(folder, ".git")));
  const top = repository ?? root;
  const folders = directory === top ? [] : upFrom(dirname(directory), top).reverse();
  const files = [
    ...ignoreFileIn(top, disk, ".git/info/exclude"),
    ...folders.flatMap((folder) => ignoreFileIn(folder, disk)),
  ];
  // Whoever asks for an ignored folder, or works in one, means it.
  return isGitIgnored(files, directory, true) ? [] : files;
}

export function isGitIgnored(files: readonly IgnoreFile[], path: string, isFolder: boolean): boolean {
  for (const { directory, rules } of files.toReversed()) {
    if (directory === path) continue;
    const { ignored, unignored } = rules.test(relativePath(directory, path) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}
