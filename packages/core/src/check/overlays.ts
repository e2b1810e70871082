import { dirname, join } from "node:path";
import type { Disk } from "../project/workspace/disk.ts";
import { stringsOf, type JsonObject } from "../base/files/json.ts";
import { upFrom } from "../base/files/paths.ts";
import { manifestIfValid } from "../project/workspace/workspace.ts";

/** Under Node's rules, a docs site's package.json would make the examples below it CommonJS. */
export function moduleScopeOverlay(paths: readonly string[], options: JsonObject, disk: Disk): Record<string, string> {
  const overlay: Record<string, string> = {};
  if (options.module === "preserve") return overlay;
  for (const directory of new Set(paths.map((path) => dirname(path)))) {
    const scope = upFrom(directory).find((folder) => disk.isFile(join(folder, "package.json")));
    const manifest = scope && manifestIfValid(scope, disk);
    if (scope && (!manifest || manifest.type !== "module"))
      overlay[join(scope, "package.json")] = JSON.stringify({ ...(manifest || {}), type: "module" });
  }
  return overlay;
}

/** Node's types ask for a recent edition's library, and fill in some of a later one's, whatever `lib` says. */
export function editionOverlay(options: JsonObject, disk: Disk): Record<string, string> {
  const folder = stringsOf(options.typeRoots)
    .map((root) => join(root, "node"))
    .find((path) => disk.isFile(join(path, "index.d.ts")));
  const overlay: Record<string, string> = {};
  for (const name of folder
    ? ["index.d.ts", "ts5.6/index.d.ts", "ts5.7/index.d.ts", "globals.d.ts", "compatibility/indexable.d.ts"]
    : []) {
    const text = disk.read(join(folder!, name));
    if (text === undefined) continue;
    overlay[disk.realPath(join(folder!, name))] = text
      .replace(/^\/\/\/ <reference lib="es\d+"\s*\/>/gm, "")
      .replace(/ extends RelativeIndexable<\w+>/g, "");
  }
  return overlay;
}
