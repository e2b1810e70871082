import { join } from "node:path";
import type { Disk } from "./disk.ts";
import { isObject, stringsOf } from "../../base/files/json.ts";
import { declaredRange, type Package } from "./package.ts";
import { relativePath, upFrom } from "../../base/files/paths.ts";
import { manifestIfValid } from "./manifest.ts";
import type { Workspace } from "./workspace.ts";

/** The folder of an installed package, as code in `from` would find it. */
export function installed(name: string, from: string, disk: Disk): string | undefined {
  return upFrom(from)
    .map((folder) => join(folder, "node_modules", name))
    .find((directory) => disk.isFile(join(directory, "package.json")));
}

/** Whether `owner` depends on a package with a member's name, for which its manager installed another than the member. */
export function isInstalledApart(member: Package, owner: Package, disk: Disk): boolean {
  const range = member === owner ? undefined : declaredRange(owner, member.name);
  // pnpm may install a copy of the member for one of these.
  if (range === undefined || /^(?:workspace|link|file|portal):/.test(range)) return false;
  const directory = installed(member.name, owner.directory, disk);
  if (directory === undefined) return false;
  const pathInMember = relativePath(disk.realPath(member.directory), disk.realPath(directory));
  return pathInMember.split("/").some((segment) => segment === ".." || segment === "node_modules");
}

/** The `typescript` package that a package's code would find. */
export function installedTypeScript(pkg: Package, disk: Disk): { directory: string; version: string } | undefined {
  const directory = installed("typescript", pkg.directory, disk);
  if (directory === undefined) return undefined;
  const [version] = stringsOf(manifestIfValid(directory, disk)?.version);
  return version ? { directory: disk.realPath(directory), version } : undefined;
}

/** The major version of TypeScript that a project has installed, or else asks for. `Infinity` if it names none. */
export function typeScriptMajor(pkg: Package, workspace: Workspace): number {
  const range = installedTypeScript(pkg, workspace.disk)?.version ?? declaredTypeScript(pkg, workspace);
  const major = range?.replace(/^npm:.*@/, "").match(/\d+/)?.[0];
  return major === undefined ? Infinity : Number(major);
}

/** The range that a package asks for, or else its workspace's root. */
function declaredTypeScript(pkg: Package, { root, disk }: Workspace): string | undefined {
  const fields = [pkg, root].flatMap(({ manifest }) => [manifest.devDependencies, manifest.dependencies]);
  const [range] = fields.filter(isObject).flatMap((field) => stringsOf(field.typescript));
  if (!range?.startsWith("catalog:")) return range;
  const catalogs = disk.read(join(root.directory, "pnpm-workspace.yaml"));
  return catalogs?.match(/^\s+["']?typescript["']?:(.*)/m)?.[1];
}
