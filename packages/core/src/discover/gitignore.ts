// Reads .gitignore files where git cannot be asked.
import { join } from "node:path";
import { relativePath } from "../base/files/paths.ts";
import type { Disk } from "../project/workspace/disk.ts";
import { GitignoreRules } from "./gitignore-rules.ts";

/** The rules of one .gitignore, and the folder that they are relative to. */
interface IgnoreFile {
  directory: string;
  rules: GitignoreRules;
}

/** The .gitignore files that govern one folder. */
export class GitignoreFiles {
  readonly #disk: Disk;
  /** The innermost comes first. */
  readonly #files: readonly IgnoreFile[];

  constructor(disk: Disk, files: readonly IgnoreFile[] = []) {
    this.#disk = disk;
    this.#files = files;
  }

  /** The innermost file that has a rule for an entry of the folder decides. */
  ignores(path: string, isFolder: boolean): boolean {
    const answers = this.#files.map(({ directory, rules }) => rules.ignores(relativePath(directory, path), isFolder));
    return answers.find((answer) => answer !== undefined) ?? false;
  }

  /** The files that govern a subfolder which is not ignored. */
  enter(directory: string): GitignoreFiles {
    const text = this.#disk.read(join(directory, ".gitignore"));
    const own = text ? [{ directory, rules: new GitignoreRules(text) }] : [];
    return new GitignoreFiles(this.#disk, [...own, ...this.#files]);
  }
}
