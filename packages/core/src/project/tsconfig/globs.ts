import { dirname } from "node:path";
import picomatch from "picomatch";
import { getOrCreate } from "../../base/collections.ts";
import { toPosix } from "../../base/files/paths.ts";
import type { Tsconfig } from "./read.ts";

/** A tsconfig's `include` and `exclude`, or their defaults, as glob patterns. */
export function globsOf(config: Tsconfig): { include: string[]; exclude: string[] } {
  const { outDir, declarationDir } = config.options;
  const include = config.include ?? (config.files ? [] : [dirname(config.path)]);
  const exclude = config.exclude ?? [outDir, declarationDir].filter((path) => typeof path === "string");
  // An entry with no wildcard in its last part may be a folder.
  const withContents = (glob: string): string[] => (/\*[^/]*$/.test(glob) ? [glob] : [glob, `${glob}/**/*`]);
  return {
    include: include.map(toGlob).flatMap(withContents),
    exclude: exclude.map(toGlob).flatMap((glob) => [glob, `${glob}/**`]),
  };
}

const matchers = new WeakMap<Tsconfig, (path: string) => boolean>();

export function includesFile(config: Tsconfig, file: string): boolean {
  if (config.files?.includes(file)) return true;
  const matches = getOrCreate(matchers, config, matcherOf);
  return matches(toPosix(file));
}

function matcherOf(config: Tsconfig): (path: string) => boolean {
  const { include, exclude } = globsOf(config);
  return picomatch(include, { ignore: exclude });
}

/** A tsconfig's only wildcards are `*` and `?`, so the rest of the glob syntax is escaped. */
function toGlob(pattern: string): string {
  return toPosix(pattern).replace(/[()[\]{}!+@|]/g, "\\$&");
}
