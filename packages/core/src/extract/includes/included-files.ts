import { dirname, parse, resolve } from "node:path";
import { isWithin, upFrom } from "../../base/files/paths.ts";
import type { Document } from "../../model/document.ts";
import type { Include } from "../../model/include.ts";
import type { Disk } from "../../project/workspace/disk.ts";
import { whyFileIsTooLarge } from "../include-limits.ts";
import { siteNamed } from "../sites/sites.ts";
import { IncludeError } from "./include-error.ts";

/** Finds and reads the files that one document includes. */
export class IncludedFiles {
  /** Each path that was tried, whether or not a file was there. */
  readonly tried = new Set<string>();
  readonly #disk: Disk;
  readonly #root: string | undefined;

  /** No file outside `root` is read. */
  constructor(disk: Disk, root: string | undefined) {
    this.#disk = disk;
    this.#root = root;
  }

  /** `includer` is the file with the directive. One that `isParsed` has a lower limit. It may throw an `IncludeError`. */
  async read(include: Include, includer: string, isParsed: boolean): Promise<Document> {
    const disk = this.#disk;
    const candidates = await this.#candidates(include, includer);
    const inside = candidates.filter((path) => this.#isInside(path));
    for (const path of inside) this.tried.add(path);
    const found = inside.find((path) => disk.isFile(path));
    const path = found && disk.realPath(found);
    const leaves = path ? !this.#isInside(path) : inside.length === 0;
    if (leaves) throw new IncludeError(`${include.path} is outside the workspace, so it cannot be included.`);
    const excess = path && isParsed && whyFileIsTooLarge(include.path, disk.stat(path)?.size ?? 0);
    if (excess) throw new IncludeError(excess);
    const document = path && disk.document(path);
    if (!document) throw new IncludeError(`The included file ${include.path} does not exist.`);
    this.tried.add(document.path);
    if (document.unreadable) throw new IncludeError(`${include.path} cannot be read: ${document.unreadable}.`);
    return document;
  }

  async #candidates({ site, path, fromRoot }: Include, includer: string): Promise<string[]> {
    const folder = dirname(includer);
    if (!fromRoot) return [resolve(folder, path)];
    const folders = upFrom(folder, this.#root);
    const roots = (await siteNamed(site)).roots?.(folders, this.#disk) ?? [];
    return (roots.length > 0 ? roots : folders).map((root) => resolve(root, path));
  }

  #isInside(path: string): boolean {
    const root = this.#root ?? parse(path).root;
    return isWithin(root, path) || isWithin(this.#disk.realPath(root), path);
  }
}
