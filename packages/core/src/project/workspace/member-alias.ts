import { resolve } from "node:path";
import type { Package } from "./package.ts";

/** Its group is the member's own name, as in `workspace:@acme/sums@^`. */
const BY_NAME = /^workspace:(@?[^@.][^@]*)@/;
const BY_PATH = /^(workspace|link|portal|file):(.+)/;

/** The member that a dependency's range leads to by its name or its folder, whatever the dependency is called. */
export function aliasedMember(
  range: string | undefined,
  dependent: Package,
  root: Package,
  packages: readonly Package[],
): Package | undefined {
  if (range === undefined) return undefined;
  const name = BY_NAME.exec(range)?.[1];
  if (name !== undefined) return packages.findLast(({ manifest }) => manifest.name === name);
  const [, protocol, path] = BY_PATH.exec(range) ?? [];
  if (path === undefined) return undefined;
  // To Yarn, a `workspace:` path begins at the root.
  const starts = protocol === "workspace" ? [dependent, root] : [dependent];
  const folders = starts.map(({ directory }) => resolve(directory, path));
  return folders.flatMap((folder) => packages.filter(({ directory }) => directory === folder))[0];
}
