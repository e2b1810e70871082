import { dirname, join, resolve } from "node:path";
import picomatch from "picomatch";
import { getOrCreate } from "../base/collections.ts";
import { isWithin, relativePath, toPosix } from "../base/files/paths.ts";
import { isDocumentPath } from "../extract/kinds/kinds.ts";
import { SOURCE_FILE } from "../model/document.ts";
import type { Package } from "../project/workspace/package.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { isInAgentFolder } from "./agent-pages.ts";
import { BuildOutput } from "./build-output.ts";
import { IgnoredFiles } from "./ignored-files.ts";
import { basesOf, excluderOf, includePatternsOf } from "./patterns.ts";
import { walkDocuments, type Walked } from "./walk.ts";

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
  readonly #ignored: IgnoredFiles;
  readonly #walked = new Map<string, Walked>();
  readonly #excluders = new Map<Package, (path: string) => boolean>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#built = new BuildOutput(workspace);
    this.#ignored = new IgnoredFiles(workspace);
  }

  /** The documents of the packages in a folder, as each package's `include` and `exclude` choose them. */
  within(directory: string): string[] {
    const walked = this.#walk(directory).documents;
    const byDefault = walked.filter((path) => !this.#ownerOf(path).settings.include);
    const packages = new Set([...this.#workspace.packages, ...walked.map((path) => this.#ownerOf(path))]);
    const included = [...packages].flatMap((pkg) => (isWithin(directory, pkg.directory) ? this.#included(pkg) : []));
    return [...new Set([...byDefault, ...included])].sort();
  }

  /** The documents that a file, a folder or a glob names. What is excluded by default must be named outright. */
  matching(pattern: string, cwd: string): string[] {
    const { disk } = this.#workspace;
    const path = resolve(cwd, pattern);
    if (disk.isFile(path)) return isDocumentPath(path) ? [disk.realPath(path)] : [];
    if (disk.isDirectory(path)) return this.#under(disk.realPath(path));
    const { base, glob } = picomatch.scan(toPosix(pattern), { unescape: true });
    if (!glob || !disk.isDirectory(resolve(cwd, base))) return [];
    const directory = disk.realPath(resolve(cwd, base));
    const matches = picomatch([glob, `${glob}/**`]);
    const isMatch = (file: string): boolean => matches(relativePath(directory, file));
    // No wildcard matches a folder's dot. A glob that would take any file beside llms.txt does not name it.
    const isNamed = (page: string): boolean =>
      isInAgentFolder(relativePath(directory, page)) || !isMatch(join(dirname(page), "any.file"));
    return [...new Set([...this.#under(directory), ...this.#walk(directory).agentPages.filter(isNamed)])].filter(
      isMatch,
    );
  }

  /** @internal The pages for coding agents in a folder, but for those that are ignored or excluded. */
  agentPagesWithin(directory: string): string[] {
    return this.#walk(directory).agentPages.toSorted();
  }

  /** @internal All the workspace's own code, with its tests, whatever the settings leave out. */
  sources(): string[] {
    const accepts = (path: string, pkg: Package): boolean => SOURCE_FILE.test(path) && !this.#built.includes(path, pkg);
    return walkDocuments(this.#workspace.root.directory, this.#workspace, this.#ignored, accepts, true).documents;
  }

  /** The `include` entries that a package gives, and that match nothing in it or in a package that inherits them. */
  unmatchedIncludes(pkg: Package): string[] {
    const { directory, settingOrigins } = pkg;
    if (settingOrigins.include !== directory) return [];
    const heirs = this.#workspace.packages.filter((member) => member.settingOrigins.include === directory);
    const matches = (pattern: string): boolean =>
      [pkg, ...heirs].some((base) => this.matching(pattern, base.directory).length > 0);
    return includePatternsOf(pkg).filter((pattern) => !matches(pattern));
  }

  #ownerOf(path: string): Package {
    return this.#workspace.ownerOf(dirname(path));
  }

  #included(pkg: Package): string[] {
    const patterns = includePatternsOf(pkg);
    return basesOf(pkg, "include")
      .flatMap((base) => patterns.flatMap((pattern) => this.matching(pattern, base)))
      .filter((path) => this.#ownerOf(path) === pkg && !this.#isExcluded(path, pkg));
  }

  #isExcluded(path: string, pkg: Package): boolean {
    return getOrCreate(this.#excluders, pkg, excluderOf)(path);
  }

  /** Whoever names an agent's folder wants the pages in it. */
  #under(directory: string): string[] {
    const { documents, agentPages } = this.#walk(directory);
    const isForAgents = isInAgentFolder(relativePath(this.#workspace.root.directory, directory));
    return isForAgents ? [...documents, ...agentPages] : documents;
  }

  #walk(top: string): Walked {
    return getOrCreate(this.#walked, top, () => {
      // Whoever names a folder of build output wants what is in it.
      const keepsBuilt = this.#built.isOutputFolder(top);
      const accepts = (path: string, pkg: Package): boolean =>
        !this.#isExcluded(path, pkg) && (keepsBuilt || !this.#built.includes(path, pkg));
      return walkDocuments(top, this.#workspace, this.#ignored, accepts);
    });
  }
}
