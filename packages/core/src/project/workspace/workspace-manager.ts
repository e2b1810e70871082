import { join } from "node:path";
import { stringsOf, type JsonObject } from "../../base/files/json.ts";
import type { Disk } from "./disk.ts";

/** `yarn` is Yarn 2 or later. */
export type WorkspaceManager = "npm" | "pnpm" | "yarn" | "yarn-classic" | "bun";

/** The package manager of a workspace's root: the one that `packageManager` names, or else the one whose files are there. */
export function workspaceManagerOf(directory: string, manifest: JsonObject | undefined, disk: Disk): WorkspaceManager {
  const has = (name: string): boolean => disk.isFile(join(directory, name));
  const [declared = ""] = stringsOf(manifest?.packageManager);
  if (/^yarn@[01]\./.test(declared)) return "yarn-classic";
  const named = (["npm", "yarn", "bun"] as const).find((name) => declared.startsWith(`${name}@`));
  if (named) return named;

  if (has("pnpm-workspace.yaml")) return "pnpm";
  // Bun can write a yarn.lock beside its own.
  if (has("bun.lock") || has("bun.lockb")) return "bun";
  if (has(".yarnrc.yml")) return "yarn";
  const yarnLock = disk.read(join(directory, "yarn.lock"));
  if (yarnLock === undefined) return "npm";
  return yarnLock.includes("# yarn lockfile v1") ? "yarn-classic" : "yarn";
}
