import { join, resolve } from "node:path";
import { isRelative } from "../../base/files/paths.ts";
import type { Disk } from "./disk.ts";
import type { Package } from "./package.ts";

/** The modules of the `preload` setting, and the package.json that names them. A file's path needs no `./`. */
export function preloadsOf(pkg: Package, disk: Disk): { specifiers: string[]; importer: string } | undefined {
  const { preload = [] } = pkg.settings;
  if (preload.length === 0) return undefined;
  const origin = pkg.settingOrigins.preload ?? pkg.directory;
  const isBarePath = (item: string): boolean => !isRelative(item) && disk.isFile(join(origin, item));
  const specifiers = preload.map((item) => (isBarePath(item) ? `./${item}` : item));
  return { specifiers, importer: resolve(origin, "package.json") };
}
