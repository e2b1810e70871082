import { dirname, join, resolve } from "node:path";
import { reasonOf, UsageError } from "../../base/errors.ts";
import type { Disk } from "./disk.ts";
import { isObject, stringsOf, type JsonObject } from "../../base/files/json.ts";

/** The folders of a pnpm, npm or Yarn workspace's packages; `undefined` if `directory` is no workspace's root. */
export async function memberDirectories(
  directory: string,
  manifest: JsonObject | undefined,
  disk: Disk,
): Promise<string[] | undefined> {
  const field = manifest?.workspaces;
  const patterns =
    (await pnpmPatterns(directory, disk)) ?? (field ? stringsOf(isObject(field) ? field.packages : field) : undefined);
  if (!patterns) return undefined;
  const { glob } = await import("tinyglobby");
  const manifests = patterns.map((pattern) => `${pattern.replace(/\/+$/, "")}/package.json`);
  const found = await glob(manifests, { cwd: directory, ignore: ["**/node_modules/**"], expandDirectories: false });
  return found
    .map((path) => dirname(resolve(directory, path)))
    .filter((member) => member !== directory)
    .sort();
}

async function pnpmPatterns(directory: string, disk: Disk): Promise<string[] | undefined> {
  const path = join(directory, "pnpm-workspace.yaml");
  const text = disk.read(path);
  if (text === undefined) return undefined;
  try {
    return stringsOf(((await import("yaml")).default.parse(text) as JsonObject | null)?.packages);
  } catch (error) {
    throw new UsageError(`${path} is not valid YAML. Correct it: ${reasonOf(error)}`);
  }
}
