import { basename, join } from "node:path";
import { setupFromSettings } from "../assemble/setup-setting.ts";
import type { JsonObject } from "../base/files/json.ts";
import { declaredRange, type Package } from "../project/workspace/package.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { isRelative, upFrom } from "../base/files/paths.ts";
import { specifiersIn } from "../project/resolve/import-graph.ts";
import { Resolver } from "../project/resolve/resolver.ts";
import { PackedResolver } from "../project/pack/packed-resolver.ts";
import { Packer } from "../project/pack/packer.ts";
import type { Tarball } from "../project/pack/tarball.ts";
import { ambientFiles } from "../project/tsconfig/ambient.ts";
import { globalTypes } from "../project/tsconfig/global-types.ts";
import { installed, typeScriptMajor } from "../project/workspace/installed.ts";
import type { Tsconfig } from "../project/tsconfig/read.ts";
import { examplesTsconfig } from "../project/tsconfig/select.ts";
import { STRICT_DEFAULTS, translateOptions, type ProjectTraits } from "../project/tsconfig/translate.ts";

/** What one package's examples are checked under. */
export interface Environment {
  pkg: Package;
  resolver: Resolver;
  /** The tsconfig, or where one would be. */
  config: string;
  options: JsonObject;
  /** Options such as `verbatimModuleSyntax` bind the examples, since the tsconfig was written for them. */
  keepsHouseStyle?: boolean;
  /** The project's files that declare globals and modules. */
  ambient: string[];
  tarballs: ReadonlyMap<Package, Tarball>;
}

interface EnvironmentOptions {
  /** An absolute path. */
  tsconfig?: string | undefined;
  packed?: boolean | undefined;
  /** Installs the tarballs, if `packed`. By default they are every member's, and are removed when the process exits. */
  install?: () => Promise<ReadonlyMap<Package, Tarball>>;
}

/** Reads the tsconfig, ambient files and, if `packed`, the tarballs that a package's examples are checked under. */
export async function environmentOf(
  pkg: Package,
  workspace: Workspace,
  { tsconfig, packed, install = () => new Packer(workspace).install(pkg) }: EnvironmentOptions = {},
): Promise<Environment> {
  const config = examplesTsconfig(pkg, workspace, tsconfig);
  const tarballs = packed ? await install() : new Map<Package, Tarball>();
  const resolver = packed
    ? new PackedResolver(pkg, workspace, config, { tarballs, setups: setupFromSettings(pkg, workspace.disk) })
    : new Resolver(pkg, workspace, config);
  const isNamed = tsconfig !== undefined || pkg.settings.tsconfig !== undefined;
  const keepsHouseStyle = isNamed || basename(config?.path ?? "") === "tsconfig.examples.json";
  const options = optionsOf(pkg, config, resolver);
  return {
    pkg,
    resolver,
    config: config?.path ?? join(pkg.directory, "tsconfig.json"),
    options: keepsHouseStyle ? options : withReadersJsx(options, pkg, resolver),
    keepsHouseStyle,
    ambient: asPacked(ambientFilesOf(pkg, config, resolver), tarballs.get(pkg), resolver),
    tarballs,
  };
}

/** A package's compiler options under one of its tsconfigs, ready for either compiler. */
export function optionsOf(pkg: Package, config: Tsconfig | undefined, resolver: Resolver): JsonObject {
  const given = config?.options ?? STRICT_DEFAULTS;
  const traits = traitsOf(pkg, resolver);
  return { ...translateOptions(given, traits), ...globalTypes(given, pkg.directory, traits.major, resolver.disk) };
}

export function traitsOf(pkg: Package, { workspace, disk }: Resolver): ProjectTraits {
  return {
    major: typeScriptMajor(pkg, workspace),
    isModule: pkg.manifest.type === "module",
    hasReact: (declaredRange(pkg, "react") ?? installed("react", pkg.directory, disk)) !== undefined,
  };
}

/** A library may be built with the JSX that needs `React` in scope. Its readers' projects import the runtime for them. */
function withReadersJsx(options: JsonObject, pkg: Package, { disk }: Resolver): JsonObject {
  const needsReactInScope = options.jsx === "react" && !options.jsxFactory && !options.reactNamespace;
  const hasRuntime = (folder: string): boolean => disk.isFile(join(folder, "node_modules/react/jsx-runtime.js"));
  return needsReactInScope && upFrom(pkg.directory).some(hasRuntime) ? { ...options, jsx: "react-jsx" } : options;
}

/** The ambient files of the examples' tsconfig, and of the source's. */
function ambientFilesOf(pkg: Package, examplesConfig: Tsconfig | undefined, resolver: Resolver): string[] {
  const { workspace, disk } = resolver;
  const [sourceConfig] = resolver.configsOf(pkg);
  const configs = sourceConfig?.path === examplesConfig?.path ? [sourceConfig] : [examplesConfig, sourceConfig];
  const ownerOf = (directory: string): Package => workspace.ownerOf(directory);
  return [...new Set(configs.flatMap((config) => (config ? ambientFiles(config, pkg, ownerOf, disk) : [])))];
}

/** The ambient files that suit a package's tarball, if it has one. Those that it holds are taken from it. */
function asPacked(files: string[], tarball: Tarball | undefined, { disk }: Resolver): string[] {
  if (!tarball) return files;
  // Declarations that import source would bring it in beside the tarball's, and the two would clash.
  const importsSource = (path: string): boolean => specifiersIn(disk.read(path) ?? "").some(isRelative);
  return files.flatMap((path) => {
    if (tarball.files.has(path)) return tarball.installedPath(path);
    return importsSource(path) ? [] : path;
  });
}
