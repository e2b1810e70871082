import { join } from "node:path";
import type { Disk } from "./disk.ts";
import { isObject, stringsOf } from "../../base/files/json.ts";
import type { Package } from "./package.ts";
import { upFrom } from "../../base/files/paths.ts";
import { manifestIfValid, type Workspace } from "./workspace.ts";

/** The folder of an installed package, as code in `from` would find it. */
export function installed(name: string, from: string, disk: Disk): string | undefined {
  return upFrom(from)
    .map((folder) => join(folder, "node_modules", name))
    .find((directory) => disk.isFile(join(directory, "package.json")));
}

export function installedTypeScript(
  { directory }: Package,
  disk: Disk,
): { directory: string; version: string } | undefined {
  const found = installed("typescript", directory, disk);
  const [version] = stringsOf(found && manifestIfValid(found, disk)?.version);
  return found && version ? { directory: disk.realPath(found), version } : undefined;
}

/** The version of TypeScript that the project has installed, or else asks for, such as `[5, 4]`. */
export function projectVersion(pkg: Package, { root, disk }: Workspace): [major: number, minor: number] | undefined {
  const ranges = [pkg, root].flatMap(({ manifest }) =>
    [manifest.devDependencies, manifest.dependencies].flatMap((field) =>
      isObject(field) ? stringsOf(field.typescript) : [],
    ),
  );
  const catalog = (): string | undefined =>
    /^\s+["']?typescript["']?:(.*)/m.exec(disk.read(join(root.directory, "pnpm-workspace.yaml")) ?? "")?.[1];
  const range = installedTypeScript(pkg, disk)?.version ?? (ranges[0]?.startsWith("catalog:") ? catalog() : ranges[0]);
  const [, major, minor = 0] = /(\d+)(?:\.(\d+))?/.exec(range?.replace(/^npm:.*@/, "") ?? "") ?? [];
  return major ? [Number(major), Number(minor)] : undefined;
}
