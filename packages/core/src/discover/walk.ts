import { join } from "node:path";
import { isWithin, relativePath } from "../base/files/paths.ts";
import { entriesOf } from "../base/files/stat.ts";
import { documentKindOf, isDocumentPath } from "../extract/kinds/kinds.ts";
import type { Package } from "../project/workspace/package.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { isAgentFile, isAgentFolder, isGitHubTemplate } from "./agent-pages.ts";
import { isDocsFolder, isExcludedFile, isExcludedFolder, isToolFolder } from "./exclusions.ts";
import type { IgnoredFiles, IgnoreScope } from "./ignored-files.ts";

/** What a walk finds. */
export interface Walked {
  documents: string[];
  /** The pages for coding agents, which are documents only where they are named. */
  agentPages: string[];
}

/**
 * The real paths of the documents under a folder, but for those that are excluded by default or that git ignores.
 * `accepts` is asked of each by the path that it was reached by. `keepsTests` takes in test files and their folders.
 */
export function walkDocuments(
  top: string,
  workspace: Workspace,
  ignored: IgnoredFiles,
  accepts: (path: string, pkg: Package) => boolean,
  keepsTests: boolean = false,
): Walked {
  const { disk, root, packages } = workspace;
  const publicPackages = new Set(packages.filter(({ manifest }) => !manifest.private).map((pkg) => pkg.directory));
  const found = new Set<string>();
  const agentPages = new Set<string>();
  const visited = new Set<string>();

  const visitLink = (link: string, forAgents: boolean): void => {
    const target = disk.realPath(link);
    // A folder within `top` is reached by its own name, if at all, and one above it would take in everything.
    if (!isWithin(top, target) && !isWithin(target, top)) visit(target, undefined, forAgents);
  };

  const visit = (directory: string, outerScope: IgnoreScope | undefined, forAgents: boolean): void => {
    // A link may lead to one folder both from an agent's and from elsewhere.
    const key = `${forAgents} ${directory}`;
    if (visited.has(key)) return;
    visited.add(key);
    const entries = entriesOf(directory);
    const isRepository = entries.some(({ name }) => name === ".git");
    // An agent may keep whole copies of the repository in its folder.
    if (forAgents && isRepository) return;
    const scope = outerScope && !isRepository ? outerScope.enter(directory) : ignored.scopeOf(directory);
    const pkg = workspace.ownerOf(directory);
    const amongDocs = isDocsFolder(relativePath(root.directory, directory));
    for (const entry of entries) {
      if (forAgents && isGitHubTemplate(entry.name)) continue;
      const path = join(directory, entry.name);
      const isLink = entry.isSymbolicLink();
      const stats = isLink ? disk.stat(path) : entry;
      if (stats?.isDirectory()) {
        const entersAgents = !keepsTests && isAgentFolder(entry.name);
        const isExcluded = keepsTests
          ? isToolFolder(entry.name)
          : isExcludedFolder(entry.name, amongDocs) && !publicPackages.has(path);
        if ((isExcluded && !entersAgents) || scope.ignores(path, !isLink)) continue;
        if (isLink) visitLink(path, forAgents || entersAgents);
        else visit(path, scope, forAgents || entersAgents);
      } else if (stats?.isFile() && isDocumentPath(entry.name)) {
        if ((!keepsTests && isExcludedFile(entry.name, amongDocs)) || scope.ignores(path, false)) continue;
        if (forAgents && documentKindOf(path).examplesInComments) continue;
        const list = forAgents || isAgentFile(entry.name) ? agentPages : found;
        if (accepts(path, pkg)) list.add(isLink ? disk.realPath(path) : path);
      }
    }
  };

  visit(top, undefined, false);
  return { documents: [...found], agentPages: [...agentPages] };
}
