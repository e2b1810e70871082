import { dirname, join } from "node:path";
import type { Disk } from "../project/workspace/disk.ts";
import { stringsOf, type JsonObject } from "../base/files/json.ts";
import { upFrom } from "../base/files/paths.ts";
import { manifestIfValid } from "../project/workspace/manifest.ts";

/** The files of @types/node that bring in library declarations which `lib` did not ask for. */
const NODE_TYPES_WITH_LIBS = [
  "index.d.ts",
  "ts5.6/index.d.ts",
  "ts5.7/index.d.ts",
  "globals.d.ts",
  "compatibility/indexable.d.ts",
];

/**
 * Gives `"type": "module"` to the package.json nearest to each path. Under Node's rules, a docs site's package.json
 * would otherwise make the examples below it CommonJS.
 */
export function moduleScopeOverlay(paths: readonly string[], options: JsonObject, disk: Disk): Record<string, string> {
  const overlay: Record<string, string> = {};
  if (options.module === "preserve") return overlay;
  for (const directory of new Set(paths.map((path) => dirname(path)))) {
    const scope = upFrom(directory).find((folder) => disk.isFile(join(folder, "package.json")));
    if (scope === undefined) continue;
    const manifest = manifestIfValid(scope, disk);
    if (manifest?.type === "module") continue;
    overlay[join(scope, "package.json")] = JSON.stringify({ ...manifest, type: "module" });
  }
  return overlay;
}

/**
 * Holds Node's types to the edition in `lib`. As they come, they refer to a recent edition's library, and declare
 * `.at()` from a later one.
 */
export function editionOverlay(options: JsonObject, disk: Disk): Record<string, string> {
  const overlay: Record<string, string> = {};
  const nodeTypes = stringsOf(options.typeRoots)
    .map((root) => join(root, "node"))
    .find((folder) => disk.isFile(join(folder, "index.d.ts")));
  if (nodeTypes === undefined) return overlay;
  for (const name of NODE_TYPES_WITH_LIBS) {
    const path = join(nodeTypes, name);
    const text = disk.read(path);
    if (text === undefined) continue;
    overlay[disk.realPath(path)] = text
      .replace(/^\/\/\/ <reference lib="es\d+"\s*\/>/gm, "")
      .replace(/ extends RelativeIndexable<\w+>/g, "");
  }
  return overlay;
}
