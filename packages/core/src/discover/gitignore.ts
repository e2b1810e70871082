// Reads .gitignore files where git cannot be asked.
import { join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { relativePath } from "../base/files/paths.ts";
import type { Disk } from "../project/workspace/disk.ts";

/** The rules of one .gitignore, and the folder that they are relative to. */
interface IgnoreFile {
  directory: string;
  rules: Ignore;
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
    const answers = this.#files.map(({ directory, rules }) =>
      rules.test(relativePath(directory, path) + (isFolder ? "/" : "")),
    );
    return answers.find(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
  }

  /** The files that govern a subfolder which is not ignored. */
  enter(directory: string): GitignoreFiles {
    const text = this.#disk.read(join(directory, ".gitignore"));
    const own = text ? [{ directory, rules: createRules().add(text) }] : [];
    return new GitignoreFiles(this.#disk, [...own, ...this.#files.map((file) => admitting(directory, file))]);
  }
}

function createRules(): Ignore {
  return ignore.default({ ignorecase: false, allowRelativePaths: true });
}

/** The library ignores all that is in an ignored folder, so it must be told if an inner file took the folder back in. */
function admitting(folder: string, file: IgnoreFile): IgnoreFile {
  const path = `${relativePath(file.directory, folder)}/`;
  if (!file.rules.ignores(path)) return file;
  const foldersAtThatDepth = path.replace(/[^/]+/g, "*");
  return { ...file, rules: createRules().add(file.rules).add(`!/${foldersAtThatDepth}`) };
}
