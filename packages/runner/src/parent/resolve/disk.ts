import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Refusal } from "./refusal.ts";

export interface Manifest {
  folder: string;
  name?: unknown;
  type?: unknown;
  main?: unknown;
  exports?: unknown;
  imports?: unknown;
  sideEffects?: unknown;
}

/** What resolution has seen of the file system. Unlike Node's own caches, it can be thrown away. */
export class Disk {
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #scopes = new Map<string, Manifest | undefined>();

  kind(path: string): "file" | "folder" | undefined {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats && (stats.isDirectory() ? "folder" : "file");
    } catch {
      return undefined;
    }
  }

  /** Differs after a file has been changed or removed. */
  stamp(path: string): string {
    const stats = statSync(path, { throwIfNoEntry: false });
    return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
  }

  realPath(path: string): string {
    return realpathSync(path);
  }

  manifest(folder: string): Manifest | undefined {
    if (!this.#manifests.has(folder)) this.#manifests.set(folder, this.#read(folder));
    return this.#manifests.get(folder);
  }

  /** The nearest package.json at or above `folder`. */
  scope(folder: string): Manifest | undefined {
    if (basename(folder) === "node_modules") return undefined;
    if (!this.#scopes.has(folder)) {
      const parent = dirname(folder);
      this.#scopes.set(folder, this.manifest(folder) ?? (parent === folder ? undefined : this.scope(parent)));
    }
    return this.#scopes.get(folder);
  }

  #read(folder: string): Manifest | undefined {
    const path = join(folder, "package.json");
    if (this.kind(path) !== "file") return undefined;
    try {
      const text = readFileSync(path, "utf8").replace(/^\uFEFF/, "");
      const { name, type, main, exports, imports, sideEffects } = JSON.parse(text) as Manifest;
      return { folder, name, type, main, exports, imports, sideEffects };
    } catch (error) {
      throw new Refusal("ERR_INVALID_PACKAGE_CONFIG", `Invalid package config ${path}. ${(error as Error).message}`);
    }
  }
}
