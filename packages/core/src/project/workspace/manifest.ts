import { join } from "node:path";
import { UsageError } from "../../base/errors.ts";
import { parseConfig, type JsonObject } from "../../base/files/json.ts";
import type { Disk } from "./disk.ts";

/** A folder's package.json, if it has one. */
export function manifestIn(directory: string, disk: Disk): JsonObject | undefined {
  const path = join(directory, "package.json");
  const text = disk.read(path);
  return text === undefined ? undefined : parseConfig(text, path);
}

/** Like `manifestIn`, for a folder that may be a template or a fixture, where a broken file counts as none. */
export function manifestIfValid(directory: string, disk: Disk): JsonObject | undefined {
  try {
    return manifestIn(directory, disk);
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
