import { join } from "node:path";
import { isWithin, relativePath } from "../base/files/paths.ts";
import { entriesOf } from "../base/files/stat.ts";
import { isDocumentPath } from "../extract/kinds/kinds.ts";
import type { Package } from "../project/workspace/package.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { isDocsFolder, isExcludedFile, isExcludedFolder } from "./exclusions.ts";
import { ignoreFileIn, ignoreFilesAbove, isGitIgnored, type IgnoreFile } from "./gitignore.ts";

/**
 * The real paths of the documents under a folder, but for those that are excluded by default or that git ignores.
 * `accepts` is asked of each by the path that it was reached by.
 */
export function walkDocuments(
  top: string,
  workspace: Workspace,
  accepts: (path: string, pkg: Package) => boolean,
): string[] {
  const { disk, root, packages } = workspace;
  const publicPackages = new Set(packages.filter(({ manifest }) => !manifest.private).map((pkg) => pkg.directory));
  const found = new Set<string>();
  const visited = new Set<string>();

  const visitLink = (link: string): void => {
    const target = disk.realPath(link);
    // A folder within `top` is reached by its own name, if at all, and one above it would take in everything.
    if (!isWithin(top, target) && !isWithin(target, top)) visit(target, []);
  };

  const visit = (directory: string, outerIgnoreFiles: readonly IgnoreFile[]): void => {
    if (visited.has(directory)) return;
    visited.add(directory);
    const entries = entriesOf(directory);
    const hasIgnoreFile = entries.some(({ name }) => name === ".gitignore");
    const ignoreFiles = hasIgnoreFile ? [...outerIgnoreFiles, ...ignoreFileIn(directory, disk)] : outerIgnoreFiles;
    const pkg = workspace.ownerOf(directory);
    const amongDocs = isDocsFolder(relativePath(root.directory, directory));
    for (const entry of entries) {
      const path = join(directory, entry.name);
      const isLink = entry.isSymbolicLink();
      const stats = isLink ? disk.stat(path) : entry;
      if (stats?.isDirectory()) {
        const isExcluded = isExcludedFolder(entry.name, amongDocs) && !publicPackages.has(path);
        if (isExcluded || isGitIgnored(ignoreFiles, path, true)) continue;
        if (isLink) visitLink(path);
        else visit(path, ignoreFiles);
      } else if (stats?.isFile() && isDocumentPath(entry.name)) {
        if (isExcludedFile(entry.name, amongDocs) || isGitIgnored(ignoreFiles, path, false)) continue;
        if (accepts(path, pkg)) found.add(isLink ? disk.realPath(path) : path);
      }
    }
  };

  visit(top, ignoreFilesAbove(top, root.directory, disk));
  return [...found];
}
