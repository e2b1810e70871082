import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { NodeResolver, ResolveError, type SpecifierKind } from "@tskeptic/resolve";
import { getOrCreate } from "../../base/collections.ts";
import type { JsonObject } from "../../base/files/json.ts";
import type { Disk } from "../workspace/disk.ts";
import { hasExports } from "../workspace/exports-map.ts";
import { manifestIfValid } from "../workspace/manifest.ts";
import type { Package } from "../workspace/package.ts";

/** Node's rules over a Disk, so that the cache watches each path that they look at. */
export class NodeRules {
  readonly #disk: Disk;
  readonly #resolver: NodeResolver;

  constructor(disk: Disk, conditions: readonly string[]) {
    const manifests = new Map<string, JsonObject | undefined>();
    const kind = (path: string): "file" | "folder" | undefined => {
      if (disk.isDirectory(path)) return "folder";
      return disk.isFile(path) ? "file" : undefined;
    };
    const manifest = (folder: string): JsonObject | undefined =>
      getOrCreate(manifests, folder, () => manifestIfValid(folder, disk));
    this.#disk = disk;
    this.#resolver = new NodeResolver({ kind, manifest }, conditions);
  }

  /** The file that `require` finds for a path, from a folder. */
  required(path: string, directory: string): string | undefined {
    return this.#resolver.requirePath(path, join(directory, "package.json"));
  }

  /** The real path of the file that `import` finds for a specifier. */
  imported(specifier: string, importer: string): string | undefined {
    try {
      const url = this.#resolver.importUrl(specifier, importer);
      const path = url.protocol === "file:" ? fileURLToPath(url) : undefined;
      return path && this.#disk.isFile(path) ? this.#disk.realPath(path) : undefined;
    } catch (error) {
      if (!(error instanceof ResolveError)) throw error;
      return undefined;
    }
  }

  /** The code of Node's error for a subpath of a package, if the fault is other than a missing file. */
  errorCode({ name, directory, manifest }: Package, subpath: string, kind: SpecifierKind): string | undefined {
    if (subpath === "." && !hasExports(manifest)) return undefined;
    const specifier = hasExports(manifest) ? name + subpath.slice(1) : subpath;
    const importer = join(directory, "package.json");
    try {
      if (kind === "require") this.#resolver.requirePath(specifier, importer);
      const url = kind === "import" ? this.#resolver.importUrl(specifier, importer) : undefined;
      return url && this.#disk.isDirectory(fileURLToPath(url)) ? "ERR_UNSUPPORTED_DIR_IMPORT" : undefined;
    } catch (error) {
      if (!(error instanceof ResolveError)) throw error;
      return error.code;
    }
  }
}
