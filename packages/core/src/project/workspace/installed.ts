import { join } from "node:path";
import type { Disk } from "./disk.ts";
import { isObject, stringsOf } from "../../base/files/json.ts";
import type { Package } from "./package.ts";
import { upFrom } from "../../base/files/paths.ts";
import { manifestIfValid } from "./manifest.ts";
import type { Workspace } from "./workspace.ts";

/** The folder of an installed package, as code in `from` would find it. */
export function installed(name: string, from: string, disk: Disk): string | undefined {
  return upFrom(from)
    .map((folder) => join(folder, "node_modules", name))
    .find((directory) => disk.isFile(join(directory, "package.json")));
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
