import { dirname, isAbsolute, join, resolve } from "node:path";
import type { Disk } from "../workspace/disk.ts";
import { isObject, parseConfig, stringsOf, type JsonObject } from "../../base/files/json.ts";
import { isRelative, splitSpecifier, upFrom } from "../../base/files/paths.ts";
import { manifestIfValid } from "../workspace/workspace.ts";
import { matchSubpath, selectTarget } from "../workspace/exports-map.ts";
import { UsageError } from "../../base/errors.ts";

/** A tsconfig with all that it extends. Paths and patterns are absolute, but for the targets of `paths`. */
export interface Tsconfig {
  path: string;
  /** As JSON has them, since those that TypeScript 7 removed are among them. */
  options: JsonObject;
  /** The folder of the file that gives `paths`. */
  pathsBase?: string;
  files?: string[];
  include?: string[];
  exclude?: string[];
  references: string[];
}

const PATH_OPTIONS = ["baseUrl", "outDir", "declarationDir", "rootDir", "rootDirs", "typeRoots"];

/** The compiler is not asked to read it: it would drop the removed options, and a cached run starts none. */
export function readTsconfig(path: string, disk: Disk): Tsconfig {
  const config = readChain(path, [], dirname(path), disk);
  if (path.endsWith("jsconfig.json")) config.options = { allowJs: true, ...config.options };
  return config;
}

function readChain(path: string, chain: readonly string[], leaf: string, disk: Disk): Tsconfig {
  if (chain.includes(path))
    throw new UsageError(`${chain[0]} extends itself, through ${chain.at(-1)}. Break the circle.`);
  const text = disk.read(path);
  if (text === undefined) throw new UsageError(`The tsconfig ${path} does not exist. Check the path.`);
  const json = parseConfig(text, path);
  const expand = (item: string): string => item.replace("${configDir}", () => leaf);
  const absolute = (item: string): string => resolve(dirname(path), expand(item));

  let config: Tsconfig = { path, options: {}, references: [] };
  for (const specifier of stringsOf(json.extends)) {
    const base = readChain(findBase(specifier, path, disk), [...chain, path], leaf, disk);
    config = { ...config, ...base, path, options: { ...config.options, ...base.options } };
  }
  if (json.compilerOptions != null && !isObject(json.compilerOptions))
    throw new UsageError(`"compilerOptions" in ${path} must be an object.`);
  for (const [name, value] of Object.entries(json.compilerOptions ?? {})) {
    if (value === null) delete config.options[name];
    else if (!PATH_OPTIONS.includes(name)) config.options[name] = value;
    else config.options[name] = typeof value === "string" ? absolute(value) : stringsOf(value).map(absolute);
    if (name === "paths" && isObject(value)) {
      config.pathsBase = dirname(path);
      config.options.paths = Object.fromEntries(
        Object.entries(value).map(([key, to]) => [key, stringsOf(to).map(expand)]),
      );
    }
  }
  for (const key of ["files", "include", "exclude"] as const)
    if (json[key]) config[key] = stringsOf(json[key]).map(absolute);
  config.references = [json.references]
    .flat()
    .flatMap((reference) => (isObject(reference) ? stringsOf(reference.path) : []))
    .map((item) => (item.endsWith(".json") ? absolute(item) : join(absolute(item), "tsconfig.json")));
  return config;
}

function findBase(specifier: string, from: string, disk: Disk): string {
  const local = isRelative(specifier) || isAbsolute(specifier);
  const bases = local
    ? [resolve(dirname(from), specifier)]
    : upFrom(dirname(from)).flatMap((folder) => inPackage(specifier, folder, disk));
  const found = bases
    .flatMap((base) => [base, `${base}.json`, join(base, "tsconfig.json")])
    .find((path) => disk.isFile(path));
  if (found) return local ? found : disk.realPath(found);
  const cure = local ? "Correct the path" : "Install the project's dependencies";
  throw new UsageError(
    `${from} extends "${specifier}", which cannot be found. ${cure}, or choose another file with --tsconfig.`,
  );
}

function inPackage(specifier: string, folder: string, disk: Disk): string[] {
  const { name, subpath } = splitSpecifier(specifier);
  const directory = join(folder, "node_modules", name);
  const manifest = manifestIfValid(directory, disk);
  const exported = selectTarget(matchSubpath(manifest?.exports, subpath), ["require", "types", "node"]);
  return stringsOf([exported, subpath === "." && manifest?.tsconfig, subpath]).map((path) => join(directory, path));
}
