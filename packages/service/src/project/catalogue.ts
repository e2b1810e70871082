import { dirname } from "node:path";
import { Discovery, getOrCreate, type Disk, type Package, type Parsers, type Workspace } from "@tskeptic/core";
import { isPage, Placement, type PagePackages } from "./placement.ts";

/** Which documents a workspace has, and which packages they belong to. It holds until more than a page is edited. */
export class Catalogue {
  readonly workspace: Workspace;
  readonly discovery: Discovery;
  /** For reading documents, which must not count among the files that the workspace was loaded from. */
  readonly disk: Disk;
  /** Where `place` has put each page. */
  readonly #pages = new Map<string, PagePackages>();
  readonly #edited = new Set<string>();
  readonly #byPackage = new Map<Package, string[]>();
  #pagePaths: string[] | undefined;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.discovery = new Discovery(workspace);
    this.disk = workspace.disk.fork();
  }

  /** The pages that have been placed, sorted. */
  get placed(): string[] {
    return [...this.#pages.keys()].sort();
  }

  /** The package that a file lies in. */
  ownerOf(path: string): Package {
    return this.workspace.ownerOf(dirname(path));
  }

  /** The packages that a document's examples are tested with. */
  packagesOf(path: string): PagePackages {
    return this.#pages.get(path) ?? [this.ownerOf(path)];
  }

  /** All of a package's documents: those that lie in it, and the pages that belong to it. */
  documentsOf(pkg: Package): string[] {
    return getOrCreate(this.#byPackage, pkg, () => {
      const own = this.discovery.within(pkg.directory).filter((path) => this.ownerOf(path) === pkg);
      const guests = this.#allPages().filter((path) => this.packagesOf(path).includes(pkg));
      return [...new Set([...own, ...guests])].sort();
    });
  }

  /** Has `place` look at these pages again. */
  noteEdits(paths: Iterable<string>): void {
    for (const path of paths) this.#edited.add(path);
  }

  /** Finds the members that the pages belong to. `given` may add pages that are left out by default. It may parse. */
  async place(given: readonly string[], parsers: Parsers): Promise<void> {
    const isUnplaced = (path: string): boolean => !this.#pages.has(path) || this.#edited.has(path);
    const unplaced = [...new Set([...this.#allPages(), ...given.filter(isPage)])].filter(isUnplaced);
    if (unplaced.length === 0) return;
    const placement = new Placement(this.workspace, parsers);
    const place = async (path: string): Promise<void> => {
      const packages = await placement.of(this.disk.document(path) ?? { path, text: "" });
      const before = this.packagesOf(path);
      const hasMoved = packages.length !== before.length || packages.some((pkg) => !before.includes(pkg));
      if (hasMoved) this.#byPackage.clear();
      this.#pages.set(path, packages);
      this.#edited.delete(path);
    };
    await Promise.all(unplaced.map(place));
  }

  /** The pages that may belong to a package that they do not lie in. */
  #allPages(): string[] {
    const { root, packages } = this.workspace;
    this.#pagePaths ??= packages.length === 1 ? [] : this.discovery.within(root.directory).filter(isPage);
    return this.#pagePaths;
  }
}
