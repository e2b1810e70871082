import { join } from "node:path";
import { reasonOf, UsageError } from "../../base/errors.ts";
import { isObject, type JsonObject } from "../../base/files/json.ts";
import type { Disk } from "./disk.ts";

/** In pnpm's order of preference. It packs any of them as package.json. */
const MANIFEST_NAMES = ["package.json", "package.json5", "package.yaml"];

/** The path of a folder's manifest, in any of the formats that pnpm reads. */
export function manifestPathIn(directory: string, disk: Disk): string | undefined {
  return MANIFEST_NAMES.map((name) => join(directory, name)).find((path) => disk.isFile(path));
}

/** By folder, the manifests of those folders that have theirs in YAML or JSON5. */
export async function pnpmManifests(directories: readonly string[], disk: Disk): Promise<Map<string, JsonObject>> {
  const manifests = new Map<string, JsonObject>();
  for (const directory of directories) {
    const path = manifestPathIn(directory, disk);
    if (path && !path.endsWith(".json")) manifests.set(directory, (await readPnpmFile(path, disk)) ?? {});
  }
  return manifests;
}

/** Reads a file of YAML or JSON5, if it exists. */
export async function readPnpmFile(path: string, disk: Disk): Promise<JsonObject | undefined> {
  const text = disk.read(path);
  if (text === undefined) return undefined;
  const format = path.endsWith(".yaml") ? "YAML" : "JSON5";
  const { default: parser } = format === "YAML" ? await import("yaml") : await import("json5");
  try {
    const value: unknown = parser.parse(text);
    return isObject(value) ? value : {};
  } catch (error) {
    throw new UsageError(`${path} is not valid ${format}. Correct it: ${reasonOf(error)}`, { cause: error });
  }
}
