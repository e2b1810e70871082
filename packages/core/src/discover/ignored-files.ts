import { join } from "node:path";
import { getOrCreate } from "../base/collections.ts";
import { isWithin, upFrom } from "../base/files/paths.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { ignoredByGit } from "./git.ts";
import { GitignoreFiles } from "./gitignore.ts";

/** Tells which entries of one folder are ignored. */
export interface IgnoreScope {
  ignores(path: string, isFolder: boolean): boolean;
  /** The scope of a subfolder that is in the same repository. */
  enter(directory: string): IgnoreScope;
}

/** Asks git what is ignored, once for each repository. Where git has no answer, the .gitignore files are read. */
export class IgnoredFiles {
  readonly #workspace: Workspace;
  readonly #answers = new Map<string, ReadonlySet<string> | undefined>();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** The scope of a folder where a walk starts, or where a repository does. */
  scopeOf(directory: string): IgnoreScope {
    const { disk, root } = this.#workspace;
    const repository = upFrom(directory).find((folder) => disk.stat(join(folder, ".git")));
    const folders = upFrom(directory, repository ?? root.directory).reverse();

    // An ignored folder was asked for by name, so the rules from above it do not apply.
    const ownFilesOnly = (): IgnoreScope => new GitignoreFiles(disk).enter(directory);
    let files = new GitignoreFiles(disk);
    for (const folder of folders) {
      if (files.ignores(folder, true)) return ownFilesOnly();
      files = files.enter(folder);
    }

    const ignored = repository === undefined ? undefined : this.#askGit(repository, directory);
    if (!ignored) return files;
    if (folders.some((folder) => folder !== repository && ignored.has(folder.normalize()))) return ownFilesOnly();
    const scope: IgnoreScope = { ignores: (path) => ignored.has(path.normalize()), enter: () => scope };
    return scope;
  }

  /** A repository may be far larger than the workspace in it, so git is asked about the workspace alone if that will do. */
  #askGit(repository: string, directory: string): ReadonlySet<string> | undefined {
    const root = this.#workspace.root.directory;
    const top = isWithin(repository, root) && isWithin(root, directory) ? root : repository;
    return getOrCreate(this.#answers, top, ignoredByGit);
  }
}
