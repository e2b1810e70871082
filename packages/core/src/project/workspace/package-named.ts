import { resolve } from "node:path";
import { nearMiss } from "../../base/text/suggest.ts";
import type { Package } from "./package.ts";
import type { Workspace } from "./workspace.ts";

/** The package that a user means by its name or its folder. A folder's path starts at `cwd` or at the root. */
export function packageNamed(name: string, workspace: Workspace, cwd?: string): Package | undefined {
  const { packages, root } = workspace;
  const from = cwd ?? root.directory;
  const folders = [resolve(from, name), resolve(root.directory, name)];
  return (
    workspace.named(name, workspace.ownerOf(from)) ??
    packages.find((pkg) => pkg.name === name || folders.includes(pkg.directory))
  );
}

/** What to say of a name that `packageNamed` does not know. */
export function noSuchPackage(name: string, { packages }: Workspace): string {
  const names = packages.map((pkg) => pkg.name);
  const meant = names.find((known) => known.endsWith(`/${name}`)) ?? nearMiss(name, names);
  const cure = meant ? `Did you mean "${meant}"?` : `It has: ${names.join(", ")}.`;
  return `The workspace has no package "${name}". ${cure}`;
}
