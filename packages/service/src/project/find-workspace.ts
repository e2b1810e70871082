import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isWithin, loadWorkspace, statOf, type Document, type Workspace } from "@tskeptic/core";
import { SETTINGS } from "../options/declarations.ts";
import type { Flags, Settings } from "../options/options.ts";
import { readSettings } from "../options/validate.ts";

/**
 * Loads the workspace around `cwd`. The one around the first path argument is taken instead if that path is outside
 * it, or if there is no package.json around `cwd` and the path leads into a package with a name.
 */
export async function findWorkspace(
  cwd: string,
  firstPattern: string | undefined,
  { flags, documents }: { flags: Flags; documents: Map<string, Document> | undefined },
): Promise<Workspace> {
  const overrides = settingsAmong(flags, cwd);
  const load = (folder: string): Promise<Workspace> => loadWorkspace(folder, readSettings, { overrides, documents });
  const aroundCwd = await load(cwd);
  if (firstPattern === undefined) return aroundCwd;

  const root = aroundCwd.root.directory;
  const folder = nearestFolder(resolve(cwd, firstPattern));
  if (!isWithin(root, folder)) return load(folder);
  if (statOf(resolve(root, "package.json"))) return aroundCwd;
  const aroundPath = await load(folder);
  return aroundPath.root.manifest.name ? aroundPath : aroundCwd;
}

/** The flags that are settings too, and so win over each package's. */
function settingsAmong(flags: Flags, cwd: string): Settings {
  const isSetting = (name: string): boolean => SETTINGS.some((setting) => setting.name === name);
  const given = Object.entries(flags).filter(([name, value]) => isSetting(name) && value !== undefined);
  return { ...Object.fromEntries(given), ...(flags.tsconfig && { tsconfig: resolve(cwd, flags.tsconfig) }) };
}

/** The nearest folder that exists at or above a path or a glob. */
function nearestFolder(path: string): string {
  return statOf(path)?.isDirectory() ? realpathSync.native(path) : nearestFolder(dirname(path));
}
