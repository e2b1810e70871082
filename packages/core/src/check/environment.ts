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
import { typeScriptMajor } from "../project/workspace/installed.ts";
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

interface EnvironmentOptions {
  /** An absolute path. */
  tsconfig?: string | undefined;
  packed?: boolean | undefined;
}

/** Reads the tsconfig, ambient files and, if `packed`, the tarballs that a package's examples are checked under. */
export async function environmentOf(
  pkg: Package,
  workspace: Workspace,
  { tsconfig, packed }: EnvironmentOptions = {},
): Promise<Environment> {
  const config = examplesTsconfig(pkg, workspace, tsconfig);
  const tarballs = packed ? await packWorkspace(pkg, workspace) : new Map<Package, Tarball>();
  const resolver = new Resolver(pkg, workspace, config, tarballs);
  return {
    pkg,
    resolver,
    config: config?.path ?? join(pkg.directory, "tsconfig.json"),
    options: optionsOf(pkg, config, resolver),
    ambient: ambientFilesOf(pkg, config, resolver),
    tarballs,
  };
}

/** A package's compiler options under one of its tsconfigs, ready for either compiler. */
export function optionsOf(pkg: Package, config: Tsconfig | undefined, { workspace, disk }: Resolver): JsonObject {
  const given = config?.options ?? STRICT_DEFAULTS;
  const major = typeScriptMajor(pkg, workspace);
  const isModule = pkg.manifest.type === "module";
  return { ...translateOptions(given, { major, isModule }), ...globalTypes(given, pkg.directory, major, disk) };
}

async function packWorkspace(pkg: Package, workspace: Workspace): Promise<Map<Package, Tarball>> {
  const tarballs = new Map<Package, Tarball>();
  for (const member of new Set([pkg, ...workspace.packages])) {
    const { manifest } = member;
    // A workspace's private packages are never packed, so there is only their source to test.
    const isInternal = Boolean(manifest.private) && !manifest.files && workspace.packages.length > 1;
    if (!manifest.name || isInternal) continue;
    tarballs.set(member, await packTarball(member, (path) => workspace.disk.isFile(path)));
  }
  return tarballs;
}

/** The ambient files of the examples' tsconfig, and of the source's. */
function ambientFilesOf(pkg: Package, examplesConfig: Tsconfig | undefined, resolver: Resolver): string[] {
  const { workspace, disk } = resolver;
  const [sourceConfig] = resolver.configsOf(pkg);
  const configs = sourceConfig?.path === examplesConfig?.path ? [sourceConfig] : [examplesConfig, sourceConfig];
  const ownerOf = (directory: string): Package => workspace.ownerOf(directory);
  const files = [...new Set(configs.flatMap((config) => (config ? ambientFiles(config, pkg, ownerOf, disk) : [])))];
  if (!resolver.isPublished(pkg)) return files;
  // Declarations that import source would bring it in beside the tarball's, and the two would clash.
  const importsSource = (path: string): boolean => specifiersIn(disk.read(path) ?? "").some(isRelative);
  return files.filter((path) => resolver.isPacked(path) || !importsSource(path));
}
