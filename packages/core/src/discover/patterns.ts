// A package's `include` and `exclude` settings.
import picomatch from "picomatch";
import { relativePath } from "../base/files/paths.ts";
import type { Package } from "../project/workspace/package.ts";

/** The folders that a setting's patterns are tried from: the package, and the root that it inherits them from. */
export function basesOf(pkg: Package, setting: "include" | "exclude"): string[] {
  return [...new Set([pkg.directory, pkg.settingOrigins[setting] ?? pkg.directory])];
}

/** The entries of `include` that are not negated. */
export function includePatternsOf({ settings }: Package): string[] {
  return (settings.include ?? []).filter((pattern) => !pattern.startsWith("!"));
}

/** Tells whether `exclude`, or a negated entry of `include`, names a path or a folder that it is in. */
export function excluderOf(pkg: Package): (path: string) => boolean {
  const { include = [], exclude = [] } = pkg.settings;
  const negated = include.filter((pattern) => pattern.startsWith("!")).map((pattern) => pattern.slice(1));
  const patterns = [...exclude, ...negated].map((pattern) => pattern.replace(/^\.\/|\/+$/g, "")).filter(Boolean);
  if (patterns.length === 0) return () => false;
  const globs = patterns.flatMap((pattern) => [pattern, `${pattern}/**`]);
  const matches = picomatch(globs, { dot: true });
  const bases = basesOf(pkg, "exclude");
  return (path) => bases.some((base) => matches(relativePath(base, path)));
}
