import { dirname, join, resolve } from "node:path";
import picomatch from "picomatch";
import { SOURCE_FILE } from "../../model/document.ts";
import { type Disk } from "../workspace/disk.ts";
import { entriesOf } from "../../base/files/stat.ts";
import type { Package } from "../workspace/package.ts";
import { isWithin, toPosix, upFrom } from "../../base/files/paths.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { UsageError } from "../../base/errors.ts";
import { readTsconfig, type Tsconfig } from "./read.ts";

export const SOURCE_FOLDERS = ["src", "source", "lib"];

/** The tsconfig that examples are checked under; `undefined` for strict defaults. `chosen` is from the command. */
export function examplesTsconfig(
  pkg: Package,
  { root, disk }: Workspace,
  chosen: string | undefined,
): Tsconfig | undefined {
  const { tsconfig } = pkg.settings;
  const path =
    chosen ??
    (tsconfig && resolve(pkg.settingOrigins.tsconfig!, tsconfig)) ??
    [pkg, root].map(({ directory }) => join(directory, "tsconfig.examples.json")).find((file) => disk.isFile(file));
  if (!path) return owningTsconfig(pkg, root, disk);
  return readTsconfig(disk.isDirectory(path) ? join(path, "tsconfig.json") : path, disk);
}

/** The tsconfig that a package's source is built with, then its others. One that cannot be read is left out. */
export function sourceTsconfigs(pkg: Package, { root, disk }: Workspace): Tsconfig[] {
  const readers = [
    () => owningTsconfig(pkg, root, disk),
    ...otherTsconfigs(pkg).map((path) => () => readTsconfig(path, disk)),
  ];
  return readers.flatMap((read) => {
    try {
      return read() ?? [];
    } catch (error) {
      if (error instanceof UsageError) return [];
      throw error;
    }
  });
}

function otherTsconfigs({ directory }: Package): string[] {
  return entriesOf(directory)
    .filter(({ name }) => /^tsconfig[.-].+\.json$/.test(name) && name !== "tsconfig.examples.json")
    .map(({ name }) => join(directory, name))
    .sort();
}

function owningTsconfig(pkg: Package, root: Package, disk: Disk): Tsconfig | undefined {
  const sample = sampleSource(pkg);
  const nearest = upFrom(sample ? dirname(sample) : pkg.directory, root.directory)
    .flatMap((folder) => [join(folder, "tsconfig.json"), join(folder, "jsconfig.json")])
    .find((path) => disk.isFile(path));
  const first = nearest === undefined ? undefined : readTsconfig(nearest, disk);
  if (!sample || (first && owns(first, sample) && isWithin(pkg.directory, first.path))) return first;

  // A solution-style tsconfig owns nothing itself, and refers to those that do.
  const candidates = new Set([...(first?.references ?? []), ...otherTsconfigs(pkg)]);
  for (const path of candidates) {
    if (!disk.isFile(path) || (!isWithin(pkg.directory, path) && first?.path.startsWith(pkg.directory))) continue;
    const config = readTsconfig(path, disk);
    if (owns(config, sample)) return config;
    for (const reference of config.references) candidates.add(reference);
  }
  return first;
}

/** A file that stands for the package's source. */
function sampleSource({ directory, settings }: Package): string | undefined {
  if (typeof settings.entry === "string") return resolve(directory, settings.entry);
  for (const folder of [...SOURCE_FOLDERS.map((name) => join(directory, name)), directory]) {
    const names = entriesOf(folder)
      .map(({ name }) => name)
      .filter((name) => SOURCE_FILE.test(name));
    const other = folder === directory ? undefined : names.find((name) => !/\.(test|spec|d)\./.test(name));
    const name =
      names
        .filter((item) => /^(index|mod)\./.test(item))
        .sort()
        .at(-1) ?? other;
    if (name) return join(folder, name);
  }
  return undefined;
}

/** `include` and `exclude` as glob patterns. An entry with no wildcard or extension in its last part is a folder. */
export function globsOf({ path, files, include, exclude, options }: Tsconfig): {
  include: string[];
  exclude: string[];
} {
  const escape = (item: string): string => toPosix(item).replace(/[()[\]{}!+@|]/g, "\\$&");
  const excluded = exclude ?? [options.outDir, options.declarationDir].filter((item) => typeof item === "string");
  return {
    include: (include ?? (files ? [] : [dirname(path)]))
      .map(escape)
      .flatMap((glob) => (/\*[^/]*$/.test(glob) ? [glob] : [glob, `${glob}/**/*`])),
    exclude: excluded.map(escape).flatMap((glob) => [glob, `${glob}/**`]),
  };
}

export function owns(config: Tsconfig, file: string): boolean {
  const { include, exclude } = globsOf(config);
  return (
    config.files?.includes(file) ||
    (include.length > 0 && picomatch.isMatch(toPosix(file), include, { ignore: exclude }))
  );
}
