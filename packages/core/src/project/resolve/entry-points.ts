import { basename, dirname } from "node:path";
import type { Package } from "../workspace/package.ts";
import { isWithin, relativePath } from "../../base/files/paths.ts";
import { subpathsOf } from "../workspace/exports-map.ts";
import { CODE_EXTENSION } from "../../base/files/probe-file.ts";
import { hasExports } from "./published.ts";
import type { Resolver } from "./resolver.ts";

/** A specifier that consumers can import, and its source. */
export interface EntryPoint {
  specifier: string;
  subpath: string;
  file: string;
}

function keysOf({ manifest, settings }: Package): string[] {
  const keys = [".", ...Object.keys(subpathsOf(settings.entry)), ...Object.keys(subpathsOf(manifest.exports))];
  return [...new Set(keys)];
}

function entryAt(pkg: Package, subpath: string, resolver: Resolver): EntryPoint[] {
  const file = resolver.findSource(pkg, subpath, "types");
  return typeof file === "string" && CODE_EXTENSION.test(file)
    ? [{ specifier: pkg.name + subpath.slice(1), subpath, file }]
    : [];
}

/** The entry points that a package names one by one, the root first. */
export function listedEntryPoints(pkg: Package, resolver: Resolver): EntryPoint[] {
  return keysOf(pkg).flatMap((key) => (key.includes("*") ? [] : entryAt(pkg, key, resolver)));
}

/** The entry point, if any, that reaches `file` through a pattern of `exports`. */
export function patternEntryPoint(pkg: Package, file: string, resolver: Resolver): EntryPoint | undefined {
  if (!hasExports(pkg.manifest) && !pkg.settings.entry) return undefined;
  const parts = relativePath(pkg.directory, file).replace(CODE_EXTENSION, "").split("/");
  const stars = parts.slice(1).map((_, index) =>
    parts
      .slice(index + 1)
      .join("/")
      .replace(/\/index$/, ""),
  );
  return keysOf(pkg)
    .filter((key) => key.includes("*"))
    .flatMap((key) =>
      stars.flatMap((star) =>
        entryAt(
          pkg,
          key.replace("*", () => star),
          resolver,
        ),
      ),
    )
    .find((entry) => entry.file === file);
}

/** The entry points that a document's examples draw on: the one nearest to it, then the root. */
export function entryPointsFor(document: string, entries: readonly EntryPoint[]): EntryPoint[] {
  const scopeOf = ({ file }: EntryPoint): string =>
    /^(index|mod)\./.test(basename(file)) ? dirname(file) : file.replace(CODE_EXTENSION, "");
  const [nearest] = entries
    .filter((entry) => entry.file === document || isWithin(scopeOf(entry), document))
    .sort((a, b) => scopeOf(b).length - scopeOf(a).length);
  const root = entries.find(({ subpath }) => subpath === ".");
  return [...new Set([nearest, root])].filter((entry) => entry !== undefined);
}
