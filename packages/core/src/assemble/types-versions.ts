import { isObject, stringsOf } from "../base/files/json.ts";
import { relativePath } from "../base/files/paths.ts";
import { asCompiled, CODE_EXTENSION, DECLARATION_FILE } from "../base/files/probe-file.ts";
import type { Package } from "../project/workspace/package.ts";

/** The subpaths that `typesVersions` may give this file's types to. Its code is theirs, and is not beside it. */
export function versionedSubpaths({ directory, manifest }: Package, file: string): string[] {
  const { typesVersions } = manifest;
  if (!DECLARATION_FILE.test(file) || !isObject(typesVersions)) return [];
  const path = relativePath(directory, file);
  const spellings = [asCompiled(path), path.replace(CODE_EXTENSION, ""), path];
  const mappings = Object.values(typesVersions).flatMap((paths) => (isObject(paths) ? Object.entries(paths) : []));
  const keys = mappings.flatMap(([key, targets]) =>
    stringsOf(targets).flatMap((target) => spellings.flatMap((spelling) => keyFor(spelling, key, target) ?? [])),
  );
  // The package's own name is looked up as the file that `types` names.
  const [main = "index"] = stringsOf(manifest.types ?? manifest.typings ?? manifest.main);
  const stemOf = (name: string): string => name.replace(/^\.\//, "").replace(CODE_EXTENSION, "");
  const isMain = keys.some((key) => key === "." || stemOf(key) === stemOf(main));
  return isMain ? ["."] : keys.map((key) => `./${key}`);
}

/** What `key` must be for `target` to be `path`. Both may have a `*`. */
function keyFor(path: string, key: string, target: string): string | undefined {
  const [prefix = "", suffix] = target.replace(/^\.\//, "").split("*");
  if (suffix === undefined) return prefix === path ? key : undefined;
  if (!path.startsWith(prefix) || !path.endsWith(suffix)) return undefined;
  return key.replace("*", () => path.slice(prefix.length, path.length - suffix.length));
}
