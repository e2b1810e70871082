import { basename, join, sep } from "node:path";
import picomatch from "picomatch";
import { isTestPath } from "../workspace/test-paths.ts";
import { type Disk } from "../workspace/disk.ts";
import { entriesOf } from "../../base/files/stat.ts";
import type { Package } from "../workspace/package.ts";
import { isWithin, relativePath, toPosix } from "../../base/files/paths.ts";
import { DECLARATION_FILE, TYPESCRIPT_FILE } from "../../base/files/probe-file.ts";
import type { Tsconfig } from "./read.ts";
import { globsOf } from "./globs.ts";

const AUGMENTATION = /^[ \t]*declare\s+(?:global\b|module\s*["'])/m;
const MODULE_SYNTAX = /^[ \t]*(?:import[\s{*"']|export[\s{*=])/m;
/** In a declaration file, an indented `export` is usually inside a namespace, and makes no module. */
const UNINDENTED_MODULE_SYNTAX = /^(?:import|export)\b/m;
const SIDE_EFFECT_IMPORT = /^\/\/\/\s*<reference|^import\s*["']/m;
const GLOBAL_DECLARATION = /^(?:declare|interface|type|namespace)\s|^\/\/\/\s*<reference/m;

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
  const matchesInclude = picomatch(include);
  const matchesExclude = picomatch(exclude);
  const files = new Set(config.files);
  const visit = (directory: string): void => {
    const owner = ownerOf(directory);
    const isOtherPackage = owner !== pkg && !isWithin(owner.directory, pkg.directory);
    if (isOtherPackage) return;
    for (const entry of entriesOf(directory)) {
      const path = join(directory, entry.name);
      if (isSkipped(path, pkg) || matchesExclude(toPosix(path))) continue;
      if (entry.isDirectory()) visit(path);
      else if (TYPESCRIPT_FILE.test(path) && matchesInclude(toPosix(path))) files.add(path);
    }
  };
  for (const base of new Set(include.map(baseOf))) {
    if (disk.isFile(base)) files.add(base);
    else visit(base);
  }
  const isAmbientFile = (path: string): boolean => {
    const text = disk.read(path);
    return text !== undefined && isAmbient(path, text);
  };
  return [...files].filter(isAmbientFile).sort();
}

/** The path that a glob has before its first wildcard. */
function baseOf(glob: string): string {
  return picomatch.scan(glob, { unescape: true }).base.replaceAll("/", sep);
}

function isSkipped(path: string, pkg: Package): boolean {
  const name = basename(path);
  if (name === "node_modules" || name.startsWith(".")) return true;
  return isTestPath(relativePath(pkg.directory, path).replace(/^(\.\.\/)+/, ""));
}

function isAmbient(path: string, text: string): boolean {
  if (!TYPESCRIPT_FILE.test(path) || text === "") return false;
  if (AUGMENTATION.test(text)) return true;
  if (DECLARATION_FILE.test(path)) return !UNINDENTED_MODULE_SYNTAX.test(text) || SIDE_EFFECT_IMPORT.test(text);
  return !MODULE_SYNTAX.test(text) && GLOBAL_DECLARATION.test(text);
}
