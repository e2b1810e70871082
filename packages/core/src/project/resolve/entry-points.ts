import { basename, dirname } from "node:path";
import type { Package } from "../workspace/package.ts";
import { isWithin, relativePath, splitSpecifier } from "../../base/files/paths.ts";
import { hasExports, subpathsOf } from "../workspace/exports-map.ts";
import { CODE_EXTENSION } from "../../base/files/probe-file.ts";
import type { Resolver } from "./resolver.ts";

/** A specifier that consumers can import, and its source. */
export interface EntryPoint {
  specifier: string;
  subpath: string;
  file: string;
}

/** The subpaths, and patterns of them, that a package's settings and `exports` list. */
function listedSubpaths({ manifest, settings }: Package): string[] {
  const keys = [".", ...Object.keys(subpathsOf(settings.entry)), ...Object.keys(subpathsOf(manifest.exports))];
  return [...new Set(keys)];
}

function entryAt(pkg: Package, subpath: string, resolver: Resolver): EntryPoint | undefined {
  const file = resolver.findSource(pkg, subpath, "types");
  if (typeof file !== "string" || !CODE_EXTENSION.test(file)) return undefined;
  return { specifier: pkg.name + subpath.slice(1), subpath, file };
}

/** The entry points that a package names one by one, the root first. */
export function listedEntryPoints(pkg: Package, resolver: Resolver): EntryPoint[] {
  const subpaths = listedSubpaths(pkg).filter((subpath) => !subpath.includes("*"));
  return subpaths.flatMap((subpath) => entryAt(pkg, subpath, resolver) ?? []);
}

/** Whether one of the workspace's packages fails to supply a specifier that it lists, or that its checkout has. */
export function isMissingEntryPoint(specifier: string, importer: string, resolver: Resolver): boolean {
  const { name, subpath } = splitSpecifier(specifier);
  const pkg = resolver.memberNamed(name, importer);
  if (!pkg) return false;
  return (["types", "import"] as const).some((purpose) => {
    const found = resolver.find(pkg, subpath, purpose);
    if (typeof found === "string") return false;
    const isListed = found.tried === true && listedSubpaths(pkg).includes(subpath);
    return isListed || typeof resolver.findSource(pkg, subpath, purpose) === "string";
  });
}

/** The entry point, if any, that reaches `file` through a pattern of `exports`. */
export function patternEntryPoint(pkg: Package, file: string, resolver: Resolver): EntryPoint | undefined {
  if (!hasExports(pkg.manifest) && !pkg.settings.entry) return undefined;
  const patterns = listedSubpaths(pkg).filter((subpath) => subpath.includes("*"));
  const stars = possibleStars(relativePath(pkg.directory, file));
  const subpaths = patterns.flatMap((pattern) => stars.map((star) => pattern.replace("*", () => star)));
  return subpaths.map((subpath) => entryAt(pkg, subpath, resolver)).find((entry) => entry?.file === file);
}

/** What a pattern's `*` may stand for: `src/a/b.ts` gives `a/b` and `b`. */
function possibleStars(path: string): string[] {
  const parts = path.replace(CODE_EXTENSION, "").split("/").slice(1);
  const tails = parts.map((_, index) => parts.slice(index).join("/"));
  return tails.map((tail) => tail.replace(/\/index$/, ""));
}

/** The entry points that a document's examples draw on: the one nearest to it, then the root. */
export function entryPointsFor(document: string, entries: readonly EntryPoint[]): EntryPoint[] {
  const [nearest] = entries
    .filter((entry) => entry.file === document || isWithin(folderOf(entry), document))
    .sort((a, b) => folderOf(b).length - folderOf(a).length);
  const root = entries.find(({ subpath }) => subpath === ".");
  return [...new Set([nearest, root])].filter((entry) => entry !== undefined);
}

/** The folder that an entry point stands for: `a/` for both `a/index.ts` and `a.ts`. */
function folderOf({ file }: EntryPoint): string {
  const isIndex = /^(index|mod)\./.test(basename(file));
  return isIndex ? dirname(file) : file.replace(CODE_EXTENSION, "");
}
