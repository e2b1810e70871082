// The other names that a tsconfig gives to files. The compiler knows them, but running code needs them too.
import { join, resolve } from "node:path";
import { isObject, stringsOf } from "../../base/files/json.ts";
import { isWithin, relativePath } from "../../base/files/paths.ts";
import type { Tsconfig } from "../tsconfig/read.ts";

/** Where a tsconfig's `paths` would look for a specifier: by its exact key, or the pattern with the longest prefix. */
export function pathsCandidates({ options, pathsBase }: Tsconfig, specifier: string): string[] {
  const { paths } = options;
  if (!isObject(paths) || pathsBase === undefined) return [];
  const [base = pathsBase] = stringsOf(options.baseUrl);
  if (Object.hasOwn(paths, specifier)) return stringsOf(paths[specifier]).map((target) => resolve(base, target));
  const patterns = Object.keys(paths).sort((a, b) => b.indexOf("*") - a.indexOf("*"));
  for (const pattern of patterns) {
    const [before = "", after] = pattern.split("*");
    const rest = specifier.slice(before.length);
    if (after === undefined || !specifier.startsWith(before) || !rest.endsWith(after)) continue;
    const star = rest.slice(0, rest.length - after.length);
    const targets = stringsOf(paths[pattern]).map((target) => target.replace("*", () => star));
    return targets.map((target) => resolve(base, target));
  }
  return [];
}

/** Where `paths`, and then `baseUrl`, would look. */
export function aliasCandidates(config: Tsconfig, specifier: string): string[] {
  return [
    ...pathsCandidates(config, specifier),
    ...stringsOf(config.options.baseUrl).map((base) => join(base, specifier)),
  ];
}

/** The same place as `path` in each of a tsconfig's `rootDirs`, if it lies in one. */
export function rootDirsCandidates({ options }: Tsconfig, path: string): string[] {
  const roots = stringsOf(options.rootDirs);
  const [own] = roots.filter((root) => isWithin(root, path)).sort((a, b) => b.length - a.length);
  return own === undefined ? [] : roots.map((root) => join(root, relativePath(own, path)));
}
