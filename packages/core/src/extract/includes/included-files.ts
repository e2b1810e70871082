import { dirname, parse, resolve } from "node:path";
import { isWithin, upFrom } from "../../base/files/paths.ts";
import type { Document } from "../../model/document.ts";
import type { Include } from "../../model/include.ts";
import type { Disk } from "../../project/workspace/disk.ts";
import { whyFileIsTooLarge } from "../include-limits.ts";
import { folderHolding } from "../sites/roots.ts";
import { siteNamed } from "../sites/sites.ts";
import { IncludeError } from "./include-error.ts";
import { pagesIncluding } from "./outer-pages.ts";

/** In the order in which bundlers try them. */
const EXTENSIONS = [".mjs", ".js", ".jsx", ".ts", ".tsx"];
const MODULE_ENDINGS = [...EXTENSIONS, ...EXTENSIONS.map((extension) => `/index${extension}`)];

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

  async #candidates(include: Include, includer: string): Promise<string[]> {
    const paths = (await this.#startsOf(include, includer)).map((folder) => resolve(folder, include.path));
    const lacksExtension = include.isModule && !paths.some((path) => this.#isInside(path) && this.#disk.isFile(path));
    return lacksExtension ? paths.flatMap((path) => ["", ...MODULE_ENDINGS].map((end) => resolve(path + end))) : paths;
  }

  /** The folders that an include's path may start from, best first. */
  async #startsOf({ site: name, path, fromRoot, fromOuterPage }: Include, includer: string): Promise<string[]> {
    const disk = this.#disk;
    const folder = dirname(includer);
    const beside = resolve(folder, path);
    const mayBeElsewhere = fromOuterPage && this.#isInside(beside) && !disk.isFile(beside);
    if (!fromRoot && !mayBeElsewhere) return [folder];
    const site = await siteNamed(name);
    const folders = upFrom(folder, this.#root);
    if (fromRoot) {
      const roots = site.roots?.(folders, disk) ?? [];
      return roots.length > 0 ? roots : folders;
    }
    const top = folderHolding([".vitepress", "package.json"], folders, disk) ?? folder;
    const outerPages = pagesIncluding(includer, top, site, disk);
    for (const page of outerPages) this.tried.add(page);
    return [folder, ...outerPages.map(dirname)];
  }

  #isInside(path: string): boolean {
    const root = this.#root ?? parse(path).root;
    return isWithin(root, path) || isWithin(this.#disk.realPath(root), path);
  }
}
