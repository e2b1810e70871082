import { join } from "node:path";
import { stringsOf, type JsonObject } from "../../base/files/json.ts";
import { matchSubpath, selectTarget, type Target } from "../workspace/exports-map.ts";
import { probeFile, type Purpose } from "../../base/files/probe-file.ts";

/** The conditions of `exports` that apply for each purpose. */
export const CONDITIONS: Record<Purpose, string[]> = {
  types: ["types", "node", "import"],
  import: ["node", "import", "module-sync"],
  require: ["node", "require", "module-sync"],
};

export function hasExports({ exports }: JsonObject): boolean {
  return exports !== undefined && exports !== null;
}

/** What a manifest says a subpath is, in the form of an `exports` target; `undefined` or `null` where it is hidden. */
export function declaredTarget(manifest: JsonObject, subpath: string): Target {
  if (hasExports(manifest)) return matchSubpath(manifest.exports, subpath);
  if (subpath !== ".") return subpath;
  const [types] = stringsOf([manifest.types, manifest.typings]);
  const [main = "index.js"] = stringsOf(manifest.main || undefined);
  return { types, module: stringsOf(manifest.module)[0], default: main };
}

/** The path that a target names for a purpose. Types fall back on those for `require`, and code on the types, since
 * some packages have only types. */
export function namedFor(target: Target, purpose: Purpose): string | undefined {
  const fallback = purpose === "types" ? ["types", "node", "require"] : CONDITIONS.types;
  return selectTarget(target, CONDITIONS[purpose]) ?? selectTarget(target, fallback) ?? undefined;
}

/** The built file behind a target, if it exists. */
export function builtFile(
  directory: string,
  target: Target,
  purpose: Purpose,
  isFile: (path: string) => boolean,
): string | undefined {
  const named = [namedFor(target, purpose), namedFor(target, purpose === "types" ? "import" : "types")];
  return stringsOf(named)
    .map((path) => probeFile(join(directory, path), purpose, isFile))
    .find((path) => path !== undefined);
}
