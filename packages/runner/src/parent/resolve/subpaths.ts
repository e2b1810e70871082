// The `exports` and `imports` fields, after the resolution algorithm in Node's documentation.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Manifest } from "./file-system.ts";
import { LoadError } from "./load-error.ts";

interface Lookup {
  manifest: Manifest;
  field: "exports" | "imports";
  subpath: string;
  conditions: readonly string[];
}

/** A file, or from `imports` a bare specifier. `null`: the package excludes the subpath. `undefined`: no match. */
type Target = URL | string | null | undefined;

export const manifestPath = ({ folder }: Manifest): string => join(folder, "package.json");

/** Whether a path has a segment that could lead out of the package: `.`, `..` or `node_modules`. */
const escapes = (path: string): boolean =>
  path.split(/[/\\]/).some((segment) => /^(?:(?:\.|%2e){1,2}|node_modules)$/i.test(segment));

function invalidTarget(target: unknown, { field, subpath, manifest }: Lookup): LoadError {
  const what = `Invalid "${field}" target ${JSON.stringify(target)} defined for '${subpath}'`;
  return new LoadError("ERR_INVALID_PACKAGE_TARGET", `${what} in the package config ${manifestPath(manifest)}`);
}

function resolveString(target: string, star: string | undefined, lookup: Lookup): Target {
  const filled = star === undefined ? target : target.replaceAll("*", () => star);
  if (!target.startsWith("./")) {
    const isBare = !/^(?:\.\.)?\//.test(target) && !URL.canParse(target);
    if (lookup.field === "imports" && isBare) return filled;
    throw invalidTarget(target, lookup);
  }
  if (escapes(target.slice(2))) throw invalidTarget(target, lookup);
  if (star !== undefined && escapes(star)) {
    const message = `Invalid module "${lookup.subpath}" is not a valid match in ${manifestPath(lookup.manifest)}`;
    throw new LoadError("ERR_INVALID_MODULE_SPECIFIER", message, "TypeError");
  }
  return new URL(filled, pathToFileURL(manifestPath(lookup.manifest)));
}

function resolveFallbacks(targets: unknown[], star: string | undefined, lookup: Lookup): Target {
  let last: LoadError | null | undefined = targets.length === 0 ? null : undefined;
  for (const target of targets) {
    try {
      const resolved = resolveTarget(target, star, lookup);
      if (resolved) return resolved;
      if (resolved === null) last = null;
    } catch (error) {
      if (!(error instanceof LoadError) || error.thrown.code !== "ERR_INVALID_PACKAGE_TARGET") throw error;
      last = error;
    }
  }
  if (last) throw last;
  return last;
}

function resolveTarget(target: unknown, star: string | undefined, lookup: Lookup): Target {
  if (target === null) return null;
  if (typeof target === "string") return resolveString(target, star, lookup);
  if (Array.isArray(target)) return resolveFallbacks(target, star, lookup);
  if (typeof target !== "object") throw invalidTarget(target, lookup);
  for (const [condition, value] of Object.entries(target)) {
    const resolved = lookup.conditions.includes(condition) ? resolveTarget(value, star, lookup) : undefined;
    if (resolved !== undefined) return resolved;
  }
  return undefined;
}

function resolveIn(map: Record<string, unknown>, lookup: Lookup): Target {
  const { subpath } = lookup;
  const canMatchExactly = !subpath.includes("*") && !subpath.endsWith("/");
  if (canMatchExactly && Object.hasOwn(map, subpath)) return resolveTarget(map[subpath], undefined, lookup);
  const patterns = Object.keys(map).filter((key) => key.split("*").length === 2);
  // The most specific pattern wins: that with the longest prefix, and then the longest.
  patterns.sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  for (const key of patterns) {
    const before = key.slice(0, key.indexOf("*"));
    const after = key.slice(before.length + 1);
    if (subpath.length >= key.length && subpath.startsWith(before) && subpath.endsWith(after)) {
      return resolveTarget(map[key], subpath.slice(before.length, subpath.length - after.length), lookup);
    }
  }
  return undefined;
}

export function resolveExports(manifest: Manifest, subpath: string, conditions: readonly string[]): URL {
  const { exports } = manifest;
  const where = manifestPath(manifest);
  const keys = typeof exports === "object" ? Object.keys(exports ?? {}) : [];
  const subpaths = keys.filter((key) => key.startsWith("."));
  if (subpaths.length > 0 && subpaths.length < keys.length) {
    const message = `Invalid package config ${where}. "exports" cannot mix subpaths and conditions.`;
    throw new LoadError("ERR_INVALID_PACKAGE_CONFIG", message);
  }
  const map = subpaths.length > 0 ? (exports as Record<string, unknown>) : { ".": exports };
  const target = resolveIn(map, { manifest, field: "exports", subpath, conditions });
  if (target instanceof URL) return target;
  const what =
    subpath === "." ? 'No "exports" main defined' : `Package subpath '${subpath}' is not defined by "exports"`;
  throw new LoadError("ERR_PACKAGE_PATH_NOT_EXPORTED", `${what} in ${where}`);
}

export function resolveImports(manifest: Manifest, subpath: string, conditions: readonly string[]): Target {
  const map = Object(manifest.imports) as Record<string, unknown>;
  return resolveIn(map, { manifest, field: "imports", subpath, conditions });
}
