import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  Discovery,
  isSiteMember,
  isWithin,
  noSuchPackage,
  packageNamed,
  statOf,
  UsageError,
  type Example,
  type Package,
  type Parsers,
  type Workspace,
} from "@tskeptic/core";
import type { Flags, Options, Settings } from "../options/options.ts";
import { Documents } from "./documents.ts";
import { findWorkspace } from "./find-workspace.ts";
import { parsePathArgument, type PathArgument } from "./path-arguments.ts";
import { isPage, Placement, type PagePackages } from "./placement.ts";

/** The project as one run sees it: its packages, its settings, and the documents that were asked for. */
export class Project {
  readonly cwd: string;
  readonly workspace: Workspace;
  readonly documents: Documents;
  /** The time just before anything was read. A file that is modified later may differ from what this run saw. */
  readonly loadedAt: number;
  /** The documents to test, each with the lines that were named in it, if only some were. */
  readonly selected: Map<string, number[] | undefined> = new Map();
  /** What the caller gave, without the settings. */
  readonly flags: Options;
  readonly #discovery: Discovery;
  /** The package that the command was run in. */
  readonly #currentPackage: Package;
  /** The packages that `--package` names. Empty, it narrows nothing. */
  readonly #namedPackages: Package[];
  readonly #paths: readonly PathArgument[];
  /** Where `placePages` has put each page. */
  readonly #pages = new Map<string, PagePackages>();
  #pagePaths: string[] | undefined;
  #placing: Promise<void> | undefined;

  /** Until `placePages` is done, each document belongs to the package that it lies in. */
  static async load(options: Options): Promise<Project> {
    const loadedAt = Date.now();
    const given = resolve(options.cwd ?? ".");
    if (!statOf(given)?.isDirectory()) throw new UsageError(`The working directory ${given} does not exist.`);
    const cwd = realpathSync.native(given);
    const paths = (options.paths ?? []).map((path) => parsePathArgument(path, cwd));
    const workspace = await findWorkspace(cwd, paths[0]?.pattern);
    const project = new Project(cwd, workspace, options, paths, loadedAt);
    if (options.tsconfig && !statOf(resolve(cwd, options.tsconfig))) {
      throw new UsageError(`The tsconfig ${options.tsconfig} does not exist. Check the path.`);
    }
    project.#selectDocuments();
    return project;
  }

  private constructor(cwd: string, workspace: Workspace, options: Options, paths: PathArgument[], loadedAt: number) {
    this.cwd = cwd;
    this.workspace = workspace;
    this.flags = options;
    this.#paths = paths;
    this.loadedAt = loadedAt;
    this.documents = new Documents(cwd, workspace);
    this.#discovery = new Discovery(workspace);
    this.#currentPackage = workspace.ownerOf(cwd);
    this.#namedPackages = [options.package ?? []].flat().map((name) => this.#packageNamed(name));
  }

  /** Finds the members that the workspace's pages belong to, and selects the documents anew. It may have to parse. */
  placePages(parsers: Parsers): Promise<void> {
    this.#placing ??= this.#place(parsers);
    return this.#placing;
  }

  /** The package that a file lies in. */
  ownerOf(path: string): Package {
    return this.workspace.ownerOf(dirname(path));
  }

  /** The packages that a document's examples are tested with. */
  packagesOf(path: string): PagePackages {
    return this.#pages.get(path) ?? [this.ownerOf(path)];
  }

  /** The package that an example is tested with. */
  packageOf(path: string, { attributes }: Example): Package {
    const packages = this.packagesOf(path);
    if (attributes.package === undefined) return packages[0];
    const named = packageNamed(attributes.package, this.workspace);
    return packages.find((pkg) => pkg === named) ?? this.ownerOf(path);
  }

  /** Whether any page belongs to other packages than it did in an earlier load of the project. */
  hasMovedPagesSince(earlier: Project): boolean {
    const foldersOf = (packages: PagePackages): string => packages.map(({ directory }) => directory).join();
    return [...earlier.#pages].some(
      ([path, before]) => foldersOf(before) !== foldersOf(this.#pages.get(path) ?? before),
    );
  }

  /** A package's settings, overridden by the flags. Without `pkg`, those that apply to the run as a whole. */
  settingsOf(pkg: Package = this.#currentPackage): Settings & Flags {
    const given = Object.entries(this.flags).filter(([, value]) => value !== undefined);
    return { ...pkg.settings, ...Object.fromEntries(given) };
  }

  /** All of a package's documents, selected or not: those that lie in it, and the pages that belong to it. */
  documentsOf(pkg: Package): string[] {
    const own = this.#discovery.within(pkg.directory).filter((path) => this.ownerOf(path) === pkg);
    const guests = this.#allPages().filter((path) => this.packagesOf(path).includes(pkg));
    return [...new Set([...own, ...guests])].sort();
  }

  /** Whether `--package` and the working directory ask for those of a document's examples that belong to `pkg`. */
  asksFor(path: string, pkg: Package): boolean {
    const owner = this.ownerOf(path);
    if (this.#namedPackages.length > 0) {
      // Whoever names a docs site wants all of its pages.
      return this.#namedPackages.some((named) => named === pkg || (named === owner && isSiteMember(owner)));
    }
    const current = this.#currentPackage;
    return this.#paths.length > 0 || pkg === current || isWithin(current.directory, owner.directory);
  }

  /** The `include` entries that match nothing. There are none if paths were given, since those replace `include`. */
  unmatchedIncludes(): { pkg: Package; pattern: string }[] {
    if (this.flags.paths?.length) return [];
    const inScope = this.workspace.packages.filter(({ directory }) => this.wouldSelect(directory));
    return [...new Set([this.#currentPackage, ...inScope])].flatMap((pkg) =>
      this.#discovery.unmatchedIncludes(pkg).map((pattern) => ({ pkg, pattern })),
    );
  }

  /** Whether a document at this path would have been selected, were it there. */
  wouldSelect(path: string): boolean {
    if (this.flags.paths?.length) return this.flags.paths.some((item) => isWithin(resolve(this.cwd, item), path));
    return this.#namedPackages.length > 0
      ? this.#namedPackages.includes(this.ownerOf(path))
      : isWithin(this.#currentPackage.directory, path);
  }

  async #place(parsers: Parsers): Promise<void> {
    if (this.workspace.packages.length === 1) return;
    const placement = new Placement(this.workspace, parsers);
    // A path that is given may name a page that is otherwise left out.
    const given = this.#paths.flatMap(({ pattern }) => this.#discovery.matching(pattern, this.cwd)).filter(isPage);
    const place = async (path: string): Promise<void> => {
      this.#pages.set(path, await placement.of(this.documents.get(path)));
    };
    await Promise.all([...new Set([...this.#allPages(), ...given])].map(place));
    this.#selectDocuments();
  }

  /** The pages that may belong to a package that they do not lie in. */
  #allPages(): string[] {
    const { root, packages } = this.workspace;
    this.#pagePaths ??= packages.length === 1 ? [] : this.#discovery.within(root.directory).filter(isPage);
    return this.#pagePaths;
  }

  #selectDocuments(): void {
    this.selected.clear();
    for (const { pattern, line } of this.#paths) {
      for (const path of this.#discovery.matching(pattern, this.cwd)) this.#select(path, line);
    }
    if (this.#paths.length > 0) return;
    const packages = this.#namedPackages.length > 0 ? this.#namedPackages : [this.#currentPackage];
    const inFolders = packages.flatMap(({ directory }) => this.#discovery.within(directory));
    for (const path of [...inFolders, ...[...this.#pages.keys()].sort()]) this.#select(path, undefined);
  }

  /** Without `line`, it selects the whole document, which no later line narrows. */
  #select(path: string, line: number | undefined): void {
    if (!this.packagesOf(path).some((pkg) => this.asksFor(path, pkg))) return;
    if (line === undefined) this.selected.set(path, undefined);
    else if (this.selected.has(path)) this.selected.get(path)?.push(line);
    else this.selected.set(path, [line]);
  }

  #packageNamed(name: string): Package {
    const found = packageNamed(name, this.workspace, this.cwd);
    if (!found) throw new UsageError(noSuchPackage(name, this.workspace));
    return found;
  }
}
