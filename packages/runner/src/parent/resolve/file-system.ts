import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { NodeResolver } from "@tskeptic/resolve";
import { isPathError } from "../base/errors.ts";
import { LoadError } from "./load-error.ts";

/** The fields of a package.json that loading depends on, not yet validated. */
interface Manifest {
  name?: unknown;
  type?: unknown;
  main?: unknown;
  exports?: unknown;
  imports?: unknown;
  sideEffects?: unknown;
}

/** The file system, with each package.json read once. Unlike Node's own caches, it can be thrown away. */
export class FileSystemCache {
  /** Node's rules, over this view. */
  readonly resolver: NodeResolver;
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #scopes = new Map<string, Manifest | undefined>();

  /** `conditions` apply to `exports` and `imports` besides Node's own. */
  constructor(conditions?: readonly string[]) {
    this.resolver = new NodeResolver(this, conditions);
  }

  kind(path: string): "file" | "folder" | undefined {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) return undefined;
      return stats.isDirectory() ? "folder" : "file";
    } catch (error) {
      if (!isPathError(error)) throw error;
      return undefined;
    }
  }

  /** A string that differs after the file has been changed or removed. */
  stamp(path: string): string {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : "missing";
  }

  realPath(path: string): string {
    return realpathSync(path);
  }

  manifest(folder: string): Manifest | undefined {
    if (!this.#manifests.has(folder)) this.#manifests.set(folder, this.#read(folder));
    return this.#manifests.get(folder);
  }

  /** The nearest package.json at or above `folder`. */
  packageScope(folder: string): Manifest | undefined {
    if (basename(folder) === "node_modules") return undefined;
    if (!this.#scopes.has(folder)) {
      const parent = dirname(folder);
      const isRoot = parent === folder;
      this.#scopes.set(folder, this.manifest(folder) ?? (isRoot ? undefined : this.packageScope(parent)));
    }
    return this.#scopes.get(folder);
  }

  #read(folder: string): Manifest | undefined {
    const path = join(folder, "package.json");
    if (this.kind(path) !== "file") return undefined;
    try {
      const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
      const { name, type, main, exports, imports, sideEffects } = JSON.parse(text) as Manifest;
      return { name, type, main, exports, imports, sideEffects };
    } catch (error) {
      // The file cannot be read, is not JSON, or holds `null`.
      throw new LoadError("ERR_INVALID_PACKAGE_CONFIG", `Invalid package config ${path}. ${(error as Error).message}`);
    }
  }
}
