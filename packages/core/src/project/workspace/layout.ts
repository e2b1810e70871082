import { join } from "node:path";
import { stringsOf } from "../../base/files/json.ts";
import { upFrom } from "../../base/files/paths.ts";
import { denoConfigPathIn, denoMembers } from "./deno.ts";
import type { Disk } from "./disk.ts";
import { manifestIfValid } from "./manifest.ts";
import { memberDirectories } from "./members.ts";
import { manifestPathIn } from "./pnpm-files.ts";
import { isSiteFolder } from "./site.ts";

/** The folders of a workspace's packages. A single package has no members. */
interface WorkspaceLayout {
  root: string;
  members: string[];
}

/** Finds the workspace or package that a folder lies in. */
export async function findLayout(directory: string, disk: Disk): Promise<WorkspaceLayout> {
  let nearest: string | undefined;
  for (const folder of upFrom(directory)) {
    const hasManifest = manifestPathIn(folder, disk) !== undefined;
    if (hasManifest && (nearest === undefined || isSite(nearest, disk))) nearest = folder;
    const members = (await memberDirectories(folder, disk)) ?? (await denoMembers(folder, disk));
    if (members) {
      const isInWorkspace = nearest === undefined || nearest === folder || members.includes(nearest);
      if (isInWorkspace) return (await yarnProjectAround(folder, disk)) ?? { root: folder, members };
    }
    // A site that is a repository of its own belongs to no package around it.
    const isRepositoryRoot = disk.stat(join(folder, ".git")) !== undefined;
    if (isRepositoryRoot && nearest !== undefined && isSite(nearest, disk)) break;
  }
  const root = nearest ?? upFrom(directory).find((folder) => denoConfigPathIn(folder, disk)) ?? directory;
  return { root, members: [] };
}

/** Yarn's workspaces may nest. The root of them all is where the lockfile is. */
async function yarnProjectAround(inner: string, disk: Disk): Promise<WorkspaceLayout | undefined> {
  const root = upFrom(inner).find((folder) => disk.isFile(join(folder, "yarn.lock")));
  if (root === undefined || root === inner) return undefined;
  const members = await memberDirectories(root, disk);
  return members?.includes(inner) ? { root, members } : undefined;
}

/** Whether a folder that no workspace lists holds a package that is meant to be imported. */
export function isLibrary(directory: string, disk: Disk): boolean {
  const manifest = manifestIfValid(directory, disk);
  if (!manifest?.name) return false;
  if (manifest.doctest ?? manifest.exports) return true;
  const [main] = stringsOf([manifest.main, manifest.types, manifest.module]);
  if (main === undefined || manifest.private) return false;
  return disk.isFile(join(directory, main)) || disk.isDirectory(join(directory, "src"));
}

/** Whether a folder holds a docs site. A run that starts in one tests the package around it. */
function isSite(directory: string, disk: Disk): boolean {
  return !isLibrary(directory, disk) && isSiteFolder(directory);
}
