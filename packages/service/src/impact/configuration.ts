// The changes whose effect is not traced, since they may alter any verdict.
import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { dependencyNames, installed, isObject, isWithin, relativePath, statOf, type GitChange } from "@tskeptic/core";
import { BASELINE_NAME } from "../baseline/baseline-file.ts";
import type { Settings } from "../options/options.ts";
import type { Project } from "../project/project.ts";
import type { Changes } from "./changes.ts";

const SETTINGS_NAME =
  /^(?:package\.(?:json5?|yaml)|[jt]sconfig.*\.json|(?:jsr|deno)\.jsonc?|pnpm-.*\.yaml|\.gitignore)$/;
export const LOCKFILE: RegExp =
  /^(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|(?:yarn|bun|deno)\.lock|bun\.lockb)$/;

/** Code, components, style sheets and `.env` files, but not the copy of its config that Vite writes. */
const LOADABLE_NAME = /^\.env|^(?!.*\.timestamp-).*\.(?:[cm]?[jt]sx?|vue|svelte|css|s[ac]ss|less)$/;

/** Why a change cannot be traced, as the rest of a sentence that begins with the file's name. */
export interface Untraced {
  path: string;
  why: string;
}

/** What a file is, if it configures examples or their dependencies. The packages' tsconfigs must have been read. */
export function configurationRole(path: string, project: Project): string | undefined {
  const name = basename(path);
  const { root, packages, disk } = project.workspace;
  const inAnyPackage = (holds: (settings: Settings) => boolean): boolean =>
    [root, ...packages].some((pkg) => holds(project.settingsOf(pkg)));
  if (LOCKFILE.test(name)) return "is a lockfile";
  if (name === BASELINE_NAME) return "is the baseline";
  // A tsconfig can extend a file of any name, so any JSON that the workspace has looked at counts too.
  if (SETTINGS_NAME.test(name) || (/\.jsonc?$/.test(name) && disk.seen.has(path))) return "holds settings";
  if (isPatch(path, project)) return "patches a dependency";
  if (LOADABLE_NAME.test(name) && inAnyPackage(({ vite, preload }) => vite === true || preload !== undefined)) {
    return "may be loaded by Vite or by a preloaded module";
  }
  const runsUnderIt = ({ runtool, runtoolArg = [] }: Settings): boolean =>
    runtool !== undefined && [runtool, ...runtoolArg].some((word) => word.endsWith(name));
  return inAnyPackage(runsUnderIt) ? "is part of the runtool" : undefined;
}

/** patch-package and Yarn go by the extension. pnpm and Bun take any file that `patchedDependencies` names. */
function isPatch(path: string, { workspace: { root, disk } }: Project): boolean {
  if (/\.(?:patch|diff)$/.test(path)) return true;
  const { manifest, directory } = root;
  const patches = [manifest, manifest.pnpm].filter(isObject).map(({ patchedDependencies }) => patchedDependencies);
  const yaml = disk.read(join(directory, "pnpm-workspace.yaml"))?.split("patchedDependencies")[1];
  const words = JSON.stringify([patches, yaml]).split(/["'\s]|\\[nr"]/);
  const name = relativePath(directory, path);
  return words.includes(name) || words.includes(`./${name}`);
}

/** The first change that may alter any verdict. `isImported` tells whether examples import anything under a path. */
export function untracedChange(
  changes: Changes,
  project: Project,
  isImported: (path: string) => boolean,
): Untraced | undefined {
  const { root, packages, disk } = project.workspace;
  const packs = packages.some((pkg) => project.settingsOf(pkg).packed);
  const linked = linkedDependencies(project);
  const whyUntraced = ({ path, kind }: GitChange): string | undefined => {
    const isInstalled = relativePath(root.directory, path).split("/").includes("node_modules");
    if (isInstalled || linked.some((folder) => isWithin(folder, path))) return "belongs to a dependency";
    const isOurs = isWithin(root.directory, path);
    if (isOurs && packs) return "may be part of the tarball";
    if (kind === "opaque") return isOurs || isImported(path) ? "is a link or another repository" : undefined;
    if (kind === "added" && statOf(path)?.isDirectory() && isImported(path)) return "is a new folder";
    // Elsewhere in the repository are other projects, whose settings are their own.
    const mayApply = isOurs || isWithin(dirname(path), root.directory) || disk.seen.has(path);
    const isSharedPatch = isWithin(dirname(dirname(path)), root.directory) && isPatch(path, project);
    return mayApply || isSharedPatch || isImported(dirname(path)) ? configurationRole(path, project) : undefined;
  };
  for (const change of changes.values()) {
    const why = whyUntraced(change);
    if (why) return { path: change.path, why };
  }
  return undefined;
}

/** The folders of the dependencies that are links, as `file:../other` makes, to anything but the workspace's members. */
function linkedDependencies({ workspace: { packages, disk } }: Project): string[] {
  const folders = packages.flatMap(({ manifest, directory }) =>
    dependencyNames(manifest).flatMap((name) => installed(name, directory, disk) ?? []),
  );
  const members = new Set(packages.map(({ directory }) => directory));
  return folders.map((folder) => realpathSync.native(folder)).filter((folder) => !members.has(folder));
}
