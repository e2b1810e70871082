import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  changesSince,
  DEPENDENCY_FIELDS,
  installed,
  isDocumentPath,
  isObject,
  isWithin,
  SOURCE_FILE,
  statOf,
  UnknownRefError,
  UsageError,
  type GitChange,
} from "@tskeptic/core";
import { isConfiguration } from "../impact/configuration.ts";
import type { Options } from "../options/options.ts";
import type { Project } from "../project/project.ts";

/** By path. */
export type Changes = ReadonlyMap<string, GitChange>;

/** The REF of `--changed`. Without one of its own it takes that of `--against`, so that no regression goes untested. */
export function changedSince({ changed, against }: Options): string | undefined {
  return typeof changed === "string" ? changed : against;
}

/** The changes that `--changed` asks about. */
export function readChanges({ workspace, flags, cwd }: Project): Changes {
  const ref = changedSince(flags);
  const needsOldText = (path: string): boolean => SOURCE_FILE.test(path) || isDocumentPath(path);
  try {
    const changes = changesSince({ directory: workspace.root.directory, ref, needsOldText });
    return new Map(changes.map((change) => [change.path, change]));
  } catch (error) {
    if (!(error instanceof UnknownRefError) || ref === undefined || !statOf(resolve(cwd, ref))) throw error;
    throw new UsageError(`${ref} is a path, and no commit. Put it before the flag: doctest ${ref} --changed`);
  }
}

/**
 * A changed path whose effect is not traced, and that may alter any verdict. The packages' tsconfigs must have been
 * read. `isImported` tells whether examples import anything at or under a path.
 */
export function untracedChange(
  changes: Changes,
  project: Project,
  isImported: (path: string) => boolean,
): string | undefined {
  const { root, packages, disk } = project.workspace;
  // Any file may be part of a tarball, and examples import from the tarball alone.
  const packs = packages.some((pkg) => project.settingsOf(pkg).packed);
  const linked = linkedDependencies(project);
  const isUntraced = ({ path, kind }: GitChange): boolean => {
    if (path.split(/[\\/]/).includes("node_modules")) return true;
    if (linked.some((folder) => isWithin(folder, path))) return true;
    if (isWithin(root.directory, path)) return packs || kind === "opaque" || isConfiguration(path, project);
    // Elsewhere in the repository are other projects, whose settings are their own.
    if (kind === "opaque") return isImported(path);
    const mayApply = isWithin(dirname(path), root.directory) || disk.seen.has(path) || isImported(dirname(path));
    return mayApply && isConfiguration(path, project);
  };
  return [...changes.values()].find(isUntraced)?.path;
}

/** The folders of the dependencies that are links, as `file:../other` makes, to anything but the workspace's members. */
function linkedDependencies({ workspace: { packages, disk } }: Project): string[] {
  const folders = packages.flatMap(({ manifest, directory }) => {
    const names = DEPENDENCY_FIELDS.map((field) => manifest[field]).flatMap((field) =>
      isObject(field) ? Object.keys(field) : [],
    );
    return names.flatMap((name) => installed(name, directory, disk) ?? []);
  });
  const members = new Set(packages.map(({ directory }) => directory));
  return folders.map((folder) => realpathSync.native(folder)).filter((folder) => !members.has(folder));
}
