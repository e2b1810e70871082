import { dirname, join, resolve } from "node:path";
import { SOURCE_FILE } from "../../model/document.ts";
import { type Disk } from "../workspace/disk.ts";
import { entriesOf } from "../../base/files/stat.ts";
import type { Package } from "../workspace/package.ts";
import { isWithin, upFrom } from "../../base/files/paths.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { UsageError } from "../../base/errors.ts";
import { includesFile } from "./globs.ts";
import { readTsconfig, type Tsconfig } from "./read.ts";

export const SOURCE_FOLDERS = ["src", "source", "lib"];

/** The tsconfig that examples are checked under; `undefined` for strict defaults. `chosen` is from the command. */
export function examplesTsconfig(
  pkg: Package,
  { root, disk }: Workspace,
  chosen: string | undefined,
): Tsconfig | undefined {
  const conventional = [pkg, root].map(({ directory }) => join(directory, "tsconfig.examples.json"));
  const path = chosen ?? tsconfigSetting(pkg) ?? conventional.find((file) => disk.isFile(file));
  if (!path) return owningTsconfig(pkg, root, disk);
  return readTsconfig(disk.isDirectory(path) ? join(path, "tsconfig.json") : path, disk);
}

/** The `tsconfig` setting is relative to the package.json that gives it. */
function tsconfigSetting({ settings: { tsconfig }, settingOrigins, directory }: Package): string | undefined {
  return tsconfig && resolve(settingOrigins.tsconfig ?? directory, tsconfig);
}

/** The tsconfig that a package's source is built with, then its others. One that cannot be read is left out. */
export function sourceTsconfigs(pkg: Package, { root, disk }: Workspace): Tsconfig[] {
  const readers = [
    () => owningTsconfig(pkg, root, disk),
    ...otherTsconfigs(pkg).map((path) => () => readTsconfig(path, disk)),
  ];
  return readers.flatMap((read) => ifReadable(read) ?? []);
}

/**
 * The projects that a package's files may belong to: the `owning` one, those that it refers to, and those that a
 * solution-style tsconfig.json does. As for tsc, a project comes before any that refers to it.
 */
export function referencedTsconfigs(pkg: Package, owning: Tsconfig, disk: Disk): Tsconfig[] {
  const found: Tsconfig[] = [];
  const seen = new Set<string>();
  const visit = (path: string): void => {
    if (seen.has(path)) return;
    seen.add(path);
    const config = path === owning.path ? owning : ifReadable(() => readTsconfig(path, disk));
    if (!config) return;
    for (const reference of config.references) visit(reference);
    found.push(config);
  };
  visit(owning.path);
  visit(join(pkg.directory, "tsconfig.json"));
  return found;
}

function ifReadable(read: () => Tsconfig | undefined): Tsconfig | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

function otherTsconfigs({ directory }: Package): string[] {
  return entriesOf(directory)
    .filter(({ name }) => /^tsconfig[.-].+\.json$/.test(name) && name !== "tsconfig.examples.json")
    .map(({ name }) => join(directory, name))
    .sort();
}

/** The tsconfig that includes the package's source, or else the nearest. */
function owningTsconfig(pkg: Package, root: Package, disk: Disk): Tsconfig | undefined {
  const sample = sampleSource(pkg);
  const nearestPath = upFrom(sample ? dirname(sample) : pkg.directory, root.directory)
    .flatMap((folder) => [join(folder, "tsconfig.json"), join(folder, "jsconfig.json")])
    .find((path) => disk.isFile(path));
  const nearest = nearestPath === undefined ? undefined : readTsconfig(nearestPath, disk);
  if (!sample) return nearest;
  const nearestIsOwn = nearest !== undefined && isWithin(pkg.directory, nearest.path);
  if (nearestIsOwn && includesFile(nearest, sample)) return nearest;

  // A solution-style tsconfig includes nothing itself, and refers to those that do. The set grows as it is walked.
  const candidates = new Set([...(nearest?.references ?? []), ...otherTsconfigs(pkg)]);
  for (const path of candidates) {
    const leavesPackage = nearestIsOwn && !isWithin(pkg.directory, path);
    if (!disk.isFile(path) || leavesPackage) continue;
    const config = readTsconfig(path, disk);
    if (includesFile(config, sample)) return config;
    for (const reference of config.references) candidates.add(reference);
  }
  return nearest;
}

/** A file that stands for the package's source: its entry, an index, or any other in a source folder. */
function sampleSource({ directory, settings }: Package): string | undefined {
  if (typeof settings.entry === "string") return resolve(directory, settings.entry);
  for (const folder of [...SOURCE_FOLDERS.map((name) => join(directory, name)), directory]) {
    const names = entriesOf(folder)
      .map(({ name }) => name)
      .filter((name) => SOURCE_FILE.test(name));
    // Sorted, `index.ts` comes after `index.d.ts` and `index.js`.
    const indexes = names.filter((name) => /^(index|mod)\./.test(name)).sort();
    const others = folder === directory ? [] : names.filter((name) => !/\.(test|spec|d)\./.test(name));
    const name = indexes.at(-1) ?? others[0];
    if (name) return join(folder, name);
  }
  return undefined;
}
