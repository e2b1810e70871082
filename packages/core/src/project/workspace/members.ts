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
  const patterns = (await pnpmPatterns(directory, disk)) ?? manifestPatterns(manifest?.workspaces);
  if (!patterns) return undefined;
  const { glob } = await import("tinyglobby");
  const manifests = patterns.map((pattern) => `${pattern.replace(/\/+$/, "")}/package.json`);
  const found = await glob(manifests, { cwd: directory, ignore: ["**/node_modules/**"], expandDirectories: false });
  return found
    .map((path) => dirname(resolve(directory, path)))
    .filter((member) => member !== directory)
    .sort();
}

/** `workspaces` is a list, or in Yarn an object with one. */
function manifestPatterns(workspaces: unknown): string[] | undefined {
  if (!workspaces) return undefined;
  return stringsOf(isObject(workspaces) ? workspaces.packages : workspaces);
}

async function pnpmPatterns(directory: string, disk: Disk): Promise<string[] | undefined> {
  const path = join(directory, "pnpm-workspace.yaml");
  const text = disk.read(path);
  if (text === undefined) return undefined;
  const { default: yaml } = await import("yaml");
  try {
    const config: unknown = yaml.parse(text);
    return isObject(config) ? stringsOf(config.packages) : [];
  } catch (error) {
    throw new UsageError(`${path} is not valid YAML. Correct it: ${reasonOf(error)}`, { cause: error });
  }
}
