import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Discovery, isWithin, nearMiss, statOf, UsageError, type Package, type Workspace } from "@tskeptic/core";
import type { Flags, Options, Settings } from "../options/options.ts";
import { Documents } from "./documents.ts";
import { findWorkspace } from "./find-workspace.ts";
import { parsePathArgument, type PathArgument } from "./path-arguments.ts";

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

  static async load(options: Options): Promise<Project> {
    const loadedAt = Date.now();
    const given = resolve(options.cwd ?? ".");
    if (!statOf(given)?.isDirectory()) throw new UsageError(`The working directory ${given} does not exist.`);
    const cwd = realpathSync.native(given);
    const paths = (options.paths ?? []).map((path) => parsePathArgument(path, cwd));
    const workspace = await findWorkspace(cwd, paths[0]?.pattern);
    const project = new Project(cwd, workspace, options, loadedAt);
    if (options.tsconfig && !statOf(resolve(cwd, options.tsconfig))) {
      throw new UsageError(`The tsconfig ${options.tsconfig} does not exist. Check the path.`);
    }
    project.#selectDocuments(paths);
    return project;
  }

  private constructor(cwd: string, workspace: Workspace, options: Options, loadedAt: number) {
    this.cwd = cwd;
    this.workspace = workspace;
    this.flags = options;
    this.loadedAt = loadedAt;
    this.documents = new Documents(cwd, workspace);
    this.#discovery = new Discovery(workspace);
    this.#currentPackage = workspace.ownerOf(cwd);
    this.#namedPackages = [options.package ?? []].flat().map((name) => this.#packageNamed(name));
  }

  /** The package that a file belongs to. */
  ownerOf(path: string): Package {
    return this.workspace.ownerOf(dirname(path));
  }

  /** A package's settings, overridden by the flags. Without `pkg`, those that apply to the run as a whole. */
  settingsOf(pkg: Package = this.#currentPackage): Settings & Flags {
    const given = Object.entries(this.flags).filter(([, value]) => value !== undefined);
    return { ...pkg.settings, ...Object.fromEntries(given) };
  }

  /** All of a package's documents, selected or not. */
  documentsOf(pkg: Package): string[] {
    return this.#discovery.within(pkg.directory).filter((path) => this.ownerOf(path) === pkg);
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

  #selectDocuments(paths: readonly PathArgument[]): void {
    for (const { pattern, line } of paths) {
      for (const path of this.#discovery.matching(pattern, this.cwd)) this.#select(path, line);
    }
    if (paths.length > 0) return;
    const packages = this.#namedPackages.length > 0 ? this.#namedPackages : [this.#currentPackage];
    for (const { directory } of packages) {
      for (const path of this.#discovery.within(directory)) this.#select(path, undefined);
    }
  }

  /** Without `line`, it selects the whole document, which no later line narrows. */
  #select(path: string, line: number | undefined): void {
    const isInOtherPackage = this.#namedPackages.length > 0 && !this.#namedPackages.includes(this.ownerOf(path));
    if (isInOtherPackage) return;
    if (line === undefined) this.selected.set(path, undefined);
    else if (this.selected.has(path)) this.selected.get(path)?.push(line);
    else this.selected.set(path, [line]);
  }

  /** `name` may also be the package's folder, from the working directory or from the workspace's root. */
  #packageNamed(name: string): Package {
    const { packages, root } = this.workspace;
    const folders = [resolve(this.cwd, name), resolve(root.directory, name)];
    const found =
      this.workspace.named(name, this.#currentPackage) ??
      packages.find((pkg) => pkg.name === name || folders.includes(pkg.directory));
    if (found) return found;

    const names = packages.map((pkg) => pkg.name);
    const meant = names.find((known) => known.endsWith(`/${name}`)) ?? nearMiss(name, names);
    const cure = meant ? `Did you mean "${meant}"?` : `It has: ${names.join(", ")}.`;
    throw new UsageError(`The workspace has no package "${name}". ${cure}`);
  }
}
