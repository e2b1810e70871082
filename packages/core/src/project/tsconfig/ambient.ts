import { join, sep } from "node:path";
import picomatch from "picomatch";
import { isTestPath } from "../workspace/test-paths.ts";
import { type Disk } from "../workspace/disk.ts";
import { entriesOf } from "../../base/files/stat.ts";
import type { Package } from "../workspace/package.ts";
import { isWithin, relativePath, toPosix } from "../../base/files/paths.ts";
import { DECLARATION_FILE, TYPESCRIPT_FILE } from "../../base/files/probe-file.ts";
import type { Tsconfig } from "./read.ts";
import { globsOf } from "./select.ts";

const AUGMENTS = /^[ \t]*declare\s+(?:global\b|module\s*["'])/m;
const IS_MODULE = /^[ \t]*(?:import[\s{*"']|export[\s{*=])/m;
const DECLARES = /^(?:declare|interface|type|namespace)\s|^\/\/\/\s*<reference/m;

/**
 * The files of a tsconfig that declare globals or modules. They apply to examples as they do to the project's own
 * code, except for those of its tests and of other packages.
 */
export function ambientFiles(
  config: Tsconfig,
  pkg: Package,
  ownerOf: (directory: string) => Package,
  disk: Disk,
): string[] {
  const { include, exclude } = globsOf(config);
  const [included, excluded] = [picomatch(include), picomatch(exclude)];
  const files = new Set(config.files);
  const visit = (directory: string): void => {
    const owner = ownerOf(directory);
    if (owner !== pkg && !isWithin(owner.directory, pkg.directory)) return;
    for (const entry of entriesOf(directory)) {
      const path = join(directory, entry.name);
      if (
        entry.name === "node_modules" ||
        entry.name.startsWith(".") ||
        isTestPath(relativePath(pkg.directory, path).replace(/^(\.\.\/)+/, ""))
      )
        continue;
      if (entry.isDirectory() && !excluded(toPosix(path))) visit(path);
      else if (TYPESCRIPT_FILE.test(path) && included(toPosix(path)) && !excluded(toPosix(path))) files.add(path);
    }
  };
  for (const base of new Set(
    include.map((glob) => picomatch.scan(glob, { unescape: true }).base.replaceAll("/", sep)),
  )) {
    if (disk.isFile(base)) files.add(base);
    else visit(base);
  }
  return [...files].filter((path) => isAmbient(path, disk.read(path) ?? "")).sort();
}

function isAmbient(path: string, text: string): boolean {
  if (!TYPESCRIPT_FILE.test(path)) return false;
  if (AUGMENTS.test(text)) return true;
  if (DECLARATION_FILE.test(path))
    return text !== "" && (!/^(?:import|export)\b/m.test(text) || /^\/\/\/\s*<reference|^import\s*["']/m.test(text));
  return !IS_MODULE.test(text) && DECLARES.test(text);
}
