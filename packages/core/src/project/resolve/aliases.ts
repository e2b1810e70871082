import { join, resolve } from "node:path";
import { isObject, stringsOf } from "../../base/files/json.ts";
import type { Tsconfig } from "../tsconfig/read.ts";
import { matchKey } from "../workspace/exports-map.ts";

/** Where a tsconfig's `paths` would look for a specifier. */
export function pathsCandidates({ options, pathsBase }: Tsconfig, specifier: string): string[] {
  if (!isObject(options.paths) || pathsBase === undefined) return [];
  const [base = pathsBase] = stringsOf(options.baseUrl);
  return stringsOf(matchKey(options.paths, specifier)).map((target) => resolve(base, target));
}

/** Where `paths`, and then `baseUrl`, would look. */
export function aliasCandidates(config: Tsconfig, specifier: string): string[] {
  return [
    ...pathsCandidates(config, specifier),
    ...stringsOf(config.options.baseUrl).map((base) => join(base, specifier)),
  ];
}
