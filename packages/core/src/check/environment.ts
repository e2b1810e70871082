import { join } from "node:path";
import type { JsonObject } from "../base/files/json.ts";
import type { Package } from "../project/workspace/package.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { isRelative } from "../base/files/paths.ts";
import { specifiersIn } from "../project/resolve/import-graph.ts";
import { Resolver } from "../project/resolve/resolver.ts";
import { packTarball, type Tarball } from "../project/resolve/tarball.ts";
import { ambientFiles } from "../project/tsconfig/ambient.ts";
import { globalTypes } from "../project/tsconfig/global-types.ts";
import { projectVersion } from "../project/workspace/installed.ts";
import type { Tsconfig } from "../project/tsconfig/read.ts";
import { examplesTsconfig } from "../project/tsconfig/select.ts";
import { STRICT_DEFAULTS, translateOptions } from "../project/tsconfig/translate.ts";

/** What one package's examples are checked under. */
export interface Environment {
  pkg: Package;
  resolver: Resolver;
  /** The tsconfig, or where one would be. */
  config: string;
  options: JsonObject;
  /** The project's files that declare globals and modules. */
  ambient: string[];
  tarballs: ReadonlyMap<Package, Tarball>;
}

export interface EnvironmentOptions {
  /** An absolute path. */
  tsconfig?: string | undefined;
  packed?: boolean | undefined;
}

export async function environmentOf(
  pkg: Package,
  workspace: Workspace,
  { tsconfig, packed }: EnvironmentOptions = {},
): Promise<Environment> {
  const config = examplesTsconfig(pkg, workspace, tsconfig);
  const tarballs = new Map<Package, Tarball>();

  for (const member of packed ? new Set([pkg, ...workspace.packages]) : []) {
    // A workspace's private packages are never packed, so there is only their source to test.
    const { name, files, private: isPrivate } = member.manifest;
    if (name && (!isPrivate || files || workspace.packages.length === 1))
      tarballs.set(member, await packTarball(member, (path) => workspace.disk.isFile(path)));
  }
  const resolver = new Resolver(pkg, workspace, config, tarballs);
  const configs = new Map([config, resolver.configsOf(pkg)[0]].flatMap((item) => (item ? [[item.path, item]] : [])));
  const ambient = [...configs.values()].flatMap((item) =>
    ambientFiles(item, pkg, (directory) => workspace.ownerOf(directory), resolver.disk),
  );
  return {
    pkg,
    resolver,
    config: config?.path ?? join(pkg.directory, "tsconfig.json"),
    options: optionsOf(pkg, config, resolver),
    // Declarations that import source would bring it in beside the tarball's, and the two would clash.
    ambient: [...new Set(ambient)].filter(
      (path) =>
        !tarballs.has(pkg) || resolver.isPacked(path) || !specifiersIn(resolver.disk.read(path)!).some(isRelative),
    ),
    tarballs,
  };
}

/** A package's compiler options under one of its tsconfigs, ready for either compiler. */
export function optionsOf(pkg: Package, config: Tsconfig | undefined, { workspace, disk }: Resolver): JsonObject {
  const given = config?.options ?? STRICT_DEFAULTS;
  const [major = Infinity] = projectVersion(pkg, workspace) ?? [];
  const isModule = pkg.manifest.type === "module";
  return { ...translateOptions(given, { major, isModule }), ...globalTypes(given, pkg.directory, major, disk) };
}
