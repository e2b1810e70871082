import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { hasCode, isSystemError, UsageError } from "../../base/errors.ts";
import { isWithin, relativePath, typesPackageOf } from "../../base/files/paths.ts";
import { statOf } from "../../base/files/stat.ts";
import { installed } from "../workspace/installed.ts";
import { DEPENDENCY_FIELDS, dependencyNames, type Package } from "../workspace/package.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Tarball } from "./tarball.ts";

/** What a consumer gets along with a package. With neither a `member` nor a `directory`, it is not installed here. */
interface Dependency {
  name: string;
  member?: Package | undefined;
  directory?: string;
}

/** The dependencies in the packed package.json, and the types of its peers, which a consumer installs with them. */
export function dependenciesOf({ pkg, manifest }: Tarball, workspace: Workspace): Dependency[] {
  const peerTypes = dependencyNames(manifest, ["peerDependencies"]).map(typesPackageOf);
  return [...new Set([...dependencyNames(manifest), ...peerTypes])].map((name) => locate(name, pkg, workspace));
}

function locate(name: string, dependent: Package, workspace: Workspace): Dependency {
  const { disk, root, packages } = workspace;
  const found = installed(name, dependent.directory, disk);
  if (found === undefined) return { name, member: workspace.named(name, dependent) };
  const directory = disk.realPath(found);
  const isDownloaded = relativePath(root.directory, directory).split("/").includes("node_modules");
  if (isDownloaded) return { name, directory };
  // pnpm links to a member's `publishConfig.directory`, which lies within it.
  const member =
    packages.find((pkg) => pkg.directory === directory) ??
    packages.findLast((pkg) => pkg.name === name && isWithin(pkg.directory, directory));
  return member ? { name, member } : { name, directory };
}

/** The names under which the workspace's packages depend on a member, and their examples import it. */
function namesOf(member: Package, workspace: Workspace): Dependency[] {
  const names = workspace.packages.flatMap((pkg) =>
    dependencyNames(pkg.manifest, [...DEPENDENCY_FIELDS, "devDependencies"]).filter(
      (name) => workspace.named(name, pkg) === member,
    ),
  );
  return names.map((name) => ({ name, member }));
}

/**
 * Links a package's dependencies beside it, as pnpm does, so that it can import those and no others. It is linked
 * under each of its own aliases too.
 */
export function linkDependencies(
  tarball: Tarball,
  tarballs: ReadonlyMap<Package, Tarball>,
  workspace: Workspace,
): void {
  const modules = join(tarball.consumer, "node_modules");
  const linked = [...dependenciesOf(tarball, workspace), ...namesOf(tarball.pkg, workspace)];
  for (const { name, member, directory } of linked) {
    const target = member ? tarballs.get(member)?.directory : directory;
    const link = join(modules, name);
    if (target === undefined || !isWithin(modules, link) || statOf(link)) continue;
    linkFolder(target, link);
  }
}

function linkFolder(target: string, link: string): void {
  mkdirSync(dirname(link), { recursive: true });
  try {
    symlinkSync(target, link, "junction");
  } catch (error) {
    if (!isSystemError(error) || hasCode(error, "ENOSPC", "EDQUOT")) throw error;
    const cure = "Set TMPDIR, or TEMP on Windows, to a folder whose file system has links.";
    throw new UsageError(`--packed cannot link a dependency at ${link} (${error.code}). ${cure}`, { cause: error });
  }
}
