import { dirname, join, resolve } from "node:path";
import picomatch from "picomatch";
import { entriesOf } from "../base/files/stat.ts";
import type { Package } from "../project/workspace/package.ts";
import { isWithin, relativePath, toPosix } from "../base/files/paths.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { MARKDOWN_FILE, SOURCE_FILE } from "../model/document.ts";
import { BuildOutput, isExcludedName } from "./exclusions.ts";
import { ignoreFileIn, ignoreFilesAbove, isGitIgnored, type IgnoreFile } from "./gitignore.ts";

export function isDocumentPath(path: string): boolean {
  return MARKDOWN_FILE.test(path) || SOURCE_FILE.test(path);
}

/**
 * Finds a workspace's documents. Their paths are absolute, with links resolved, so each is found once.
 *
 * @example
 * ```ts
 * import { Discovery, loadWorkspace } from "tskeptic/core";
 *
 * const workspace = await loadWorkspace(process.cwd());
 * new Discovery(workspace).matching("README.*", workspace.root.directory).length; // => 1
 * ```
 */
export class Discovery {
  readonly #workspace: Workspace;
  readonly #built: BuildOutput;
  readonly #walked = new Map<string, string[]>();
  readonly #excluders = new Map<Package, (path: string) => boolean>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#built = new BuildOutput(workspace);
  }

  /** The documents of the packages in a folder, as each package's `include` and `exclude` choose them. */
  within(directory: string): string[] {
    const byDefault = this.#walk(directory).filter((path) => !this.#ownerOf(path).settings.include);
    const packages = new Set([
      ...this.#workspace.packages,
      ...this.#walk(directory).map((path) => this.#ownerOf(path)),
    ]);
    const included = [...packages].flatMap((pkg) => (isWithin(directory, pkg.directory) ? this.#included(pkg) : []));
    return [...new Set([...byDefault, ...included])].sort();
  }

  /** The documents that a file, a folder or a glob names. What is excluded by default must be named outright. */
  matching(pattern: string, cwd: string): string[] {
    const { disk } = this.#workspace;
    const path = resolve(cwd, pattern);
    if (disk.isFile(path)) return isDocumentPath(path) ? [disk.realPath(path)] : [];
    if (disk.isDirectory(path)) return this.#walk(disk.realPath(path));
    const { base, glob } = picomatch.scan(toPosix(pattern), { unescape: true });
    if (!glob || !disk.isDirectory(resolve(cwd, base))) return [];
    const directory = disk.realPath(resolve(cwd, base));
    const matches = picomatch([glob, `${glob}/**`]);
    return this.#walk(directory).filter((file) => matches(relativePath(directory, file)));
  }

  /** The `include` entries that a package gives, and that match nothing in it or in a package that inherits them. */
  unmatchedIncludes(pkg: Package): string[] {
    const { directory, settings, settingOrigins } = pkg;
    if (settingOrigins.include !== directory) return [];
    const heirs = this.#workspace.packages.filter((member) => member.settingOrigins.include === directory);
    const matches = (pattern: string): boolean =>
      [pkg, ...heirs].some((base) => this.matching(pattern, base.directory).length > 0);
    return (settings.include ?? []).filter((pattern) => !pattern.startsWith("!") && !matches(pattern));
  }

  #ownerOf(path: string): Package {
    return this.#workspace.ownerOf(dirname(path));
  }

  /** An inherited pattern is tried from the package, and from the root that gives it. */
  #basesOf(pkg: Package, setting: "include" | "exclude"): string[] {
    return [...new Set([pkg.directory, pkg.settingOrigins[setting] ?? pkg.directory])];
  }

  #included(pkg: Package): string[] {
    const patterns = (pkg.settings.include ?? []).filter((pattern) => !pattern.startsWith("!"));
    return this.#basesOf(pkg, "include")
      .flatMap((base) => patterns.flatMap((pattern) => this.matching(pattern, base)))
      .filter((path) => this.#ownerOf(path) === pkg && !this.#isExcluded(path, pkg));
  }

  #isExcluded(path: string, pkg: Package): boolean {
    if (!this.#excluders.has(pkg)) {
      const negated = (pkg.settings.include ?? []).flatMap((pattern) =>
        pattern.startsWith("!") ? pattern.slice(1) : [],
      );
      const patterns = [...(pkg.settings.exclude ?? []), ...negated].map((pattern) =>
        pattern.replace(/^\.\/|\/+$/g, ""),
      );
      const matches = picomatch(
        patterns.filter(Boolean).flatMap((pattern) => [pattern, `${pattern}/**`]),
        { dot: true },
      );
      this.#excluders.set(
        pkg,
        (file) =>
          patterns.length > 0 && this.#basesOf(pkg, "exclude").some((base) => matches(relativePath(base, file))),
      );
    }
    return this.#excluders.get(pkg)!(path);
  }

  #walk(top: string): string[] {
    if (this.#walked.has(top)) return this.#walked.get(top)!;
    const { disk, root } = this.#workspace;
    const found = new Set<string>();
    const visited = new Set<string>();
    const keepsBuilt =
      this.#built.includes(join(top, "index.js"), this.#workspace.ownerOf(top)) &&
      top !== this.#workspace.ownerOf(top).directory;
    const visit = (directory: string, outer: readonly IgnoreFile[]): void => {
      if (visited.has(directory)) return;
      visited.add(directory);
      const entries = entriesOf(directory);
      const ignoreFiles = entries.some(({ name }) => name === ".gitignore")
        ? [...outer, ...ignoreFileIn(directory, disk)]
        : outer;
      const pkg = this.#workspace.ownerOf(directory);
      const amongDocs = /(^|\/)(docs?|documentation|guides?|content)(\/|$)/.test(
        relativePath(root.directory, directory),
      );
      for (const entry of entries) {
        const listed = join(directory, entry.name);
        const stats = entry.isSymbolicLink() ? disk.stat(listed) : entry;
        const isFolder = stats?.isDirectory() ?? false;
        if (!isFolder && !(stats?.isFile() && isDocumentPath(entry.name))) continue;
        const isMember =
          isFolder &&
          this.#workspace.packages.some((member) => member.directory === listed && !member.manifest.private);
        if (
          (!isMember && isExcludedName(entry.name, isFolder, amongDocs)) ||
          isGitIgnored(ignoreFiles, listed, isFolder)
        )
          continue;
        const path = entry.isSymbolicLink() ? disk.realPath(listed) : listed;
        // A link to a folder within is reached by its own name, if at all; one to a folder above would take in all.
        if (isFolder && path !== listed && (isWithin(top, path) || isWithin(path, top))) continue;
        if (isFolder) visit(path, path === listed ? ignoreFiles : []);
        else if (!this.#isExcluded(listed, pkg) && (keepsBuilt || !this.#built.includes(listed, pkg))) found.add(path);
      }
    };
    visit(top, ignoreFilesAbove(top, root.directory, disk));
    this.#walked.set(top, [...found]);
    return [...found];
  }
}
