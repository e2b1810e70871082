import { join } from "node:path";
import { UsageError } from "../../base/errors.ts";
import { upFrom } from "../../base/files/paths.ts";
import type { Disk } from "./disk.ts";
import { dependencyNames, type Package } from "./package.ts";

const PNP_FILES = [".pnp.cjs", ".pnp.js"];

/**
 * Yarn Plug'n'Play keeps dependencies in archives, which the native compiler cannot read. Their types would all be
 * `any`, so a workspace that has such a dependency is refused.
 */
export function refusePlugAndPlay(root: Package, packages: readonly Package[], disk: Disk): void {
  const pnpFile = PNP_FILES.map((name) => join(root.directory, name)).find((path) => disk.isFile(path));
  if (pnpFile === undefined) return;
  const members = new Set(packages.map(({ name }) => name));
  const isReachable = (name: string, { directory }: Package): boolean =>
    members.has(name) || upFrom(directory).some((folder) => disk.isDirectory(join(folder, "node_modules", name)));
  if (packages.every((pkg) => dependenciesOf(pkg).every((name) => isReachable(name, pkg)))) return;

  const cure = pnpFile.endsWith(".cjs")
    ? "Run `yarn config set nodeLinker node-modules`, and then `yarn install`."
    : "Run `yarn --disable-pnp` in Yarn 1, or `yarn config set nodeLinker node-modules` and `yarn install` in Yarn 2.";
  throw new UsageError(
    `This project is installed with Yarn Plug'n'Play (${pnpFile}), but the compiler needs a node_modules folder. ${cure}`,
  );
}

function dependenciesOf({ manifest }: Package): string[] {
  return dependencyNames(manifest, ["dependencies", "devDependencies"]);
}
