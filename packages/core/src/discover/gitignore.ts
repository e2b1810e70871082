import { dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { relativePath, upFrom } from "../base/files/paths.ts";
import type { Disk } from "../project/workspace/disk.ts";

/** The rules of one ignore file, and the folder that they are relative to. */
export interface IgnoreFile {
  directory: string;
  rules: Ignore;
}

export function ignoreFileIn(directory: string, disk: Disk, name = ".gitignore"): IgnoreFile[] {
  const text = disk.read(join(directory, name));
  if (!text) return [];
  const rules = ignore.default({ ignorecase: false, allowRelativePaths: true }).add(text);
  return [{ directory, rules }];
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
  // A folder that is itself ignored was asked for by name, so the rules from above do not apply in it.
  return isGitIgnored(files, directory, true) ? [] : files;
}

/** The innermost file that has a rule for the path decides. */
export function isGitIgnored(files: readonly IgnoreFile[], path: string, isFolder: boolean): boolean {
  for (const { directory, rules } of files.toReversed()) {
    if (directory === path) continue;
    const { ignored, unignored } = rules.test(relativePath(directory, path) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}
