import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import {
  Disk,
  isSiteMember,
  isWithin,
  noSuchPackage,
  packageNamed,
  statOf,
  UsageError,
  type Document,
  type Example,
  type Package,
  type Parsers,
  type Workspace,
} from "@tskeptic/core";
import type { Flags, Settings } from "../options/options.ts";
import { Catalogue } from "./catalogue.ts";
import { Documents } from "./documents.ts";
import { findWorkspace } from "./find-workspace.ts";
import { parsePathArgument, type PathArgument } from "./path-arguments.ts";
import type { PagePackages } from "./placement.ts";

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
  readonly flags: Flags;
  readonly #catalogue: Catalogue;
  /** The package that the command was run in. */
  readonly #currentPackage: Package;
  /** The packages that `--package` names. Empty, it narrows nothing. */
  readonly #namedPackages: Package[];
  readonly #paths: readonly PathArgument[];
  #placing: Promise<void> | undefined;

  /**
   * Until `placePages` is done, each document belongs to the package that it lies in. `documents` has the texts that
   * are known already, and gains each file that is read.
   */
  static async load(flags: Flags, documents?: Map<string, Document>): Promise<Project> {
    const loadedAt = Date.now();
    const cwd = workingDirectory(flags);
    const paths = (flags.paths ?? []).map((path) => parsePathArgument(path, cwd, new Disk(documents)));
    const workspace = await findWorkspace(cwd, paths[0]?.pattern, { flags, documents });
    if (flags.tsconfig && !statOf(resolve(cwd, flags.tsconfig))) {
      throw new UsageError(`The tsconfig ${flags.tsconfig} does not exist. Check the path.`);
    }
    return new Project(cwd, new Catalogue(workspace), flags, paths, loadedAt);
  }

  private constructor(cwd: string, catalogue: Catalogue, flags: Flags, paths: PathArgument[], loadedAt: number) {
    this.cwd = cwd;
    this.workspace = catalogue.workspace;
    this.flags = flags;
    this.#catalogue = catalogue;
    this.#paths = paths;
    this.loadedAt = loadedAt;
    this.documents = new Documents(cwd, catalogue.disk);
    this.#currentPackage = this.workspace.ownerOf(cwd);
    this.#namedPackages = [flags.package ?? []].flat().map((name) => this.#packageNamed(name));
    this.#selectDocuments();
  }

  /** The same workspace for another run, after edits to these pages and no other change. It may select other `paths`. */
  afterEdits(pages: Iterable<string>, paths: string[] | undefined): Project {
    const loadedAt = Date.now();
    const parsed = (paths ?? []).map((path) => parsePathArgument(path, this.cwd, this.workspace.disk.fork()));
    this.#catalogue.noteEdits(pages);
    return new Project(this.cwd, this.#catalogue, { ...this.flags, paths }, parsed, loadedAt);
  }

  /** Finds the members that the workspace's pages belong to, and selects the documents anew. It may have to parse. */
  placePages(parsers: Parsers): Promise<void> {
    this.#placing ??= this.#place(parsers);
    return this.#placing;
  }

  /** The package that a file lies in. */
  ownerOf(path: string): Package {
    return this.#catalogue.ownerOf(path);
  }

  /** The packages that a document's examples are tested with. */
  packagesOf(path: string): PagePackages {
    return this.#catalogue.packagesOf(path);
  }

  /** The package that an example is tested with. */
  packageOf(path: string, { attributes }: Example): Package {
    const packages = this.packagesOf(path);
    if (attributes.package === undefined) return packages[0];
    const named = packageNamed(attributes.package, this.workspace);
    return packages.find((pkg) => pkg === named) ?? this.ownerOf(path);
  }

  /** A package's settings, with the flags over them. Without `pkg`, those that apply to the run as a whole. */
  settingsOf(pkg: Package = this.#currentPackage): Settings {
    return pkg.settings;
  }

  /** All of a package's documents, selected or not: those that lie in it, and the pages that belong to it. */
  documentsOf(pkg: Package): readonly string[] {
    return this.#catalogue.documentsOf(pkg);
  }

  /** All the workspace's own code, with its tests. */
  sources(): string[] {
    return this.#catalogue.discovery.sources();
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
      this.#catalogue.discovery.unmatchedIncludes(pkg).map((pattern) => ({ pkg, pattern })),
    );
  }

  /** The pages for coding agents that are no documents. There are none if paths were given. */
  passedOverAgentPages(): string[] {
    if (this.flags.paths?.length) return [];
    const packages = this.#namedPackages.length > 0 ? this.#namedPackages : [this.#currentPackage];
    const pages = packages.flatMap(({ directory }) => this.#catalogue.discovery.agentPagesWithin(directory));
    return [...new Set(pages)].filter(
      (path) => this.wouldSelect(path) && !this.documentsOf(this.ownerOf(path)).includes(path),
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
    const given = this.#paths.flatMap(({ pattern }) => this.#catalogue.discovery.matching(pattern, this.cwd));
    await this.#catalogue.place(given, parsers);
    this.#selectDocuments();
  }

  #selectDocuments(): void {
    this.selected.clear();
    for (const { pattern, line } of this.#paths) {
      for (const path of this.#catalogue.discovery.matching(pattern, this.cwd)) this.#select(path, line);
    }
    if (this.#paths.length > 0) return;
    const packages = this.#namedPackages.length > 0 ? this.#namedPackages : [this.#currentPackage];
    const inFolders = packages.flatMap(({ directory }) => this.#catalogue.discovery.within(directory));
    for (const path of [...inFolders, ...this.#catalogue.placed]) this.#select(path, undefined);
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

/** The real path of the folder that paths are relative to. */
export function workingDirectory({ cwd = "." }: Flags): string {
  const given = resolve(cwd);
  if (!statOf(given)?.isDirectory()) throw new UsageError(`The working directory ${given} does not exist.`);
  return realpathSync.native(given);
}
