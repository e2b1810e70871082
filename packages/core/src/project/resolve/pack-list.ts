import { join, resolve } from "node:path";
import type packlist from "npm-packlist";
import { isSystemError, reasonOf, UsageError } from "../../base/errors.ts";
import { isObject, stringsOf, type JsonObject } from "../../base/files/json.ts";
import type { Package } from "../workspace/package.ts";

/** The folder that is packed: pnpm's `publishConfig.directory`, or else the package's own. */
export function publishedDirectory({ directory, manifest: { publishConfig } }: Package): string {
  const [published = "."] = isObject(publishConfig) ? stringsOf(publishConfig.directory) : [];
  return resolve(directory, published);
}

/** Asks npm's own library which files of a folder it would pack. The paths are relative to the folder. */
export async function packedFiles(pkg: Package, directory: string): Promise<string[]> {
  const { default: listFiles } = await import("npm-packlist");
  const isOwnFolder = directory === pkg.directory;
  if (isOwnFolder) checkFilesField(pkg);
  try {
    return await listFiles(treeOf(pkg.name, directory, isOwnFolder ? pkg.manifest : {}));
  } catch (error) {
    // A folder that is not built yet has nothing to pack. Each import from it then tells the user to build, and the
    // workspace's other packages can still be tested.
    const isUnbuilt = !isOwnFolder && isSystemError(error, "ENOENT") && resolve(error.path ?? "") === directory;
    if (isUnbuilt) return [];
    throw new UsageError(
      `The files that ${pkg.name} would publish cannot be listed: ${reasonOf(error)}. Correct that, or leave out --packed.`,
      { cause: error },
    );
  }
}

/** npm-packlist reads `files` in a callback, where a wrong type would be an uncaught exception. */
function checkFilesField({ directory, manifest: { files } }: Package): void {
  if (!files || [files].flat().every((item) => typeof item === "string")) return;
  throw new UsageError(`"files" in ${join(directory, "package.json")} must be a list of paths.`);
}

/**
 * PRIVATE INTERFACE: the fields that npm-packlist reads of a tree from @npmcli/arborist. Its version is pinned, and a
 * test holds the result to `npm pack`. A real tree costs a walk of all of node_modules, and `npm pack` itself runs
 * `prepare` under npm 10, even with `--ignore-scripts`.
 */
function treeOf(name: string, path: string, manifest: JsonObject): Parameters<typeof packlist>[0] {
  const bin = typeof manifest.bin === "string" ? { [name]: manifest.bin } : manifest.bin;
  const tree = {
    path,
    package: { ...manifest, bin, bundleDependencies: [] },
    isProjectRoot: true,
    edgesOut: new Map(),
  };
  return tree as unknown as Parameters<typeof packlist>[0];
}
