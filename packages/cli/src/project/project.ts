import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  Discovery,
  isDocumentPath,
  isWithin,
  loadWorkspace,
  nearMiss,
  statOf,
  UsageError,
  type Package,
  type Workspace,
} from "@tskeptic/core";
import type { Flags, Options, Settings } from "../options/options.ts";
import { readSettings } from "../options/validate.ts";
import { Documents } from "./documents.ts";

/** A path argument. */
interface Target {
  pattern: string;
  line?: number;
}

/** The project as one run sees it: its packages, its settings, and the documents that were asked for. */
export class Project {
  readonly cwd: string;
  readonly workspace: Workspace;
  readonly documents: Documents;
  /** Before anything was read. */
  readonly loadedAt: number;
  /** The documents to test, each with the lines that were named in it, if only some were. */
  readonly selected: Map<string, number[] | undefined> = new Map();
  /** What the caller gave, without the settings. */
  readonly flags: Options;
  readonly #discovery: Discovery;
  /** The package that the command was run in. */
  readonly #home: Package;
  readonly #packages: Package[];

  static async load(options: Options): Promise<Project> {
    const loadedAt = Date.now();
    const given = resolve(options.cwd ?? ".");
    if (!statOf(given)?.isDirectory()) throw new UsageError(`The working directory ${given} does not exist.`);
    const cwd = realpathSync.native(given);
    const targets = (options.paths ?? []).map((path) => targetOf(path, cwd));
    let workspace = await loadWorkspace(cwd, readSettings);
    const first = targets[0] && folderOf(resolve(cwd, targets[0].pattern));
    if (
      first &&
      (!isWithin(workspace.root.directory, first) || !statOf(resolve(workspace.root.directory, "package.json")))
    ) {
      const other = await loadWorkspace(first, readSettings);
      if (!isWithin(workspace.root.directory, first) || other.root.manifest.name) workspace = other;
    }
    return new Project(cwd, workspace, targets, options, loadedAt);
  }

  private constructor(
    cwd: string,
    workspace: Workspace,
    targets: readonly Target[],
    options: Options,
    loadedAt: number,
  ) {
    [this.cwd, this.workspace, this.flags, this.loadedAt] = [cwd, workspace, options, loadedAt];
    this.documents = new Documents(cwd, workspace);
    this.#discovery = new Discovery(workspace);
    this.#home = workspace.ownerOf(cwd);
    this.#packages = [options.package ?? []].flat().map((name) => this.#packageNamed(name));
    if (options.tsconfig && !statOf(resolve(cwd, options.tsconfig)))
      throw new UsageError(`The tsconfig ${options.tsconfig} does not exist. Check the path.`);

    const scopes = this.#packages.length > 0 ? this.#packages : [this.#home];
    if (targets.length === 0)
      for (const path of scopes.flatMap(({ directory }) => this.#discovery.within(directory)))
        this.#select(path, undefined);
    for (const { pattern, line } of targets)
      for (const path of this.#discovery.matching(pattern, cwd)) this.#select(path, line);
  }

  ownerOf(path: string): Package {
    return this.workspace.ownerOf(dirname(path));
  }

  /** Flags over settings. What concerns the run as a whole is taken from the package that it was started in. */
  settingsOf(pkg: Package = this.#home): Settings & Flags {
    const given = Object.entries(this.flags).filter(([, value]) => value !== undefined);
    return { ...pkg.settings, ...Object.fromEntries(given) };
  }

  /** All of a package's documents, selected or not. */
  documentsOf(pkg: Package): string[] {
    return this.#discovery.within(pkg.directory).filter((path) => this.ownerOf(path) === pkg);
  }

  /** Unless paths were given in their place, the `include` entries that match nothing. */
  unmatchedIncludes(): { pkg: Package; pattern: string }[] {
    if (this.flags.paths?.length) return [];
    const inScope = this.workspace.packages.filter(({ directory }) => this.wouldSelect(directory));
    return [...new Set([this.#home, ...inScope])].flatMap((pkg) =>
      this.#discovery.unmatchedIncludes(pkg).map((pattern) => ({ pkg, pattern })),
    );
  }

  /** Whether a document at this path would have been selected, were it there. */
  wouldSelect(path: string): boolean {
    if (this.flags.paths?.length) return this.flags.paths.some((item) => isWithin(resolve(this.cwd, item), path));
    return this.#packages.length > 0
      ? this.#packages.includes(this.ownerOf(path))
      : isWithin(this.#home.directory, path);
  }

  #select(path: string, line: number | undefined): void {
    if (this.#packages.length > 0 && !this.#packages.includes(this.ownerOf(path))) return;
    const whole = line === undefined || (this.selected.has(path) && !this.selected.get(path));
    this.selected.set(path, whole ? undefined : [...(this.selected.get(path) ?? []), line]);
  }

  #packageNamed(name: string): Package {
    const { packages, root } = this.workspace;
    const found =
      this.workspace.named(name, this.#home) ??
      packages.find(
        (pkg) => pkg.name === name || [this.cwd, root.directory].some((base) => resolve(base, name) === pkg.directory),
      );
    if (found) return found;
    const names = packages.map((pkg) => pkg.name);
    const meant = names.find((known) => known.endsWith(`/${name}`)) ?? nearMiss(name, names);
    throw new UsageError(
      `The workspace has no package "${name}". ${meant ? `Did you mean "${meant}"?` : `It has: ${names.join(", ")}.`}`,
    );
  }
}

function targetOf(argument: string, cwd: string): Target {
  const [, file, line] = statOf(resolve(cwd, argument)) ? [] : (/^(.+?):(\d+)(?::\d+)?$/.exec(argument) ?? []);
  const pattern = file ?? argument;
  const stats = statOf(resolve(cwd, pattern));
  if (!stats && !/[*?[{]/.test(pattern))
    throw new UsageError(`${pattern} does not exist. Give a file, a folder, a glob or file:line.`);
  if (stats?.isFile() && !isDocumentPath(pattern))
    throw new UsageError(`${pattern} is not Markdown, TypeScript or JavaScript, so it has no examples. Leave it out.`);
  return { pattern, ...(line !== undefined && { line: Number(line) }) };
}

/** The nearest folder that exists at or above a path or a glob. */
function folderOf(path: string): string {
  return statOf(path)?.isDirectory() ? realpathSync.native(path) : folderOf(dirname(path));
}
