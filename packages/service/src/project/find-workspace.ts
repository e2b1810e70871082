import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isWithin, loadWorkspace, statOf, type Workspace } from "@tskeptic/core";
import { readSettings } from "../options/validate.ts";

/**
 * Loads the workspace around `cwd`. The one around the first path argument is taken instead if that path is outside
 * it, or if there is no package.json around `cwd` and the path leads into a package with a name.
 */
export async function findWorkspace(cwd: string, firstPattern: string | undefined): Promise<Workspace> {
  const aroundCwd = await loadWorkspace(cwd, readSettings);
  if (firstPattern === undefined) return aroundCwd;

  const root = aroundCwd.root.directory;
  const folder = nearestFolder(resolve(cwd, firstPattern));
  if (!isWithin(root, folder)) return loadWorkspace(folder, readSettings);
  if (statOf(resolve(root, "package.json"))) return aroundCwd;
  const aroundPath = await loadWorkspace(folder, readSettings);
  return aroundPath.root.manifest.name ? aroundPath : aroundCwd;
}

/** The nearest folder that exists at or above a path or a glob. */
function nearestFolder(path: string): string {
  return statOf(path)?.isDirectory() ? realpathSync.native(path) : nearestFolder(dirname(path));
}
