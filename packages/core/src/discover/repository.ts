import { resolve } from "node:path";
import { UsageError } from "../base/errors.ts";
import { runGit, type GitOptions } from "./run-git.ts";

const FETCH_ALL =
  'Run `git fetch --unshallow origin "+refs/heads/*:refs/remotes/origin/*"`, or in GitHub Actions give actions/checkout `fetch-depth: 0`.';

export class UnknownRefError extends UsageError {}

/** The git repository that a flag needs. Where git cannot answer, it throws a `UsageError` that names the flag. */
export class Repository {
  /** The root of the working tree. */
  readonly top: string;
  readonly flag: string;

  constructor(directory: string, flag: string) {
    this.flag = flag;
    const { output, reason } = runGit(directory, ["rev-parse", "--show-cdup"]);
    if (!output) {
      const cure = `Run it in a clone, or leave ${flag} out.`;
      throw new UsageError(`${flag} needs a git repository, and found none at ${directory}. ${cure} ${reason}`);
    }
    this.top = resolve(directory, output.toString().trim());
    const isIgnored = this.top !== directory && lineOf(directory, ["check-ignore", "."]) !== undefined;
    if (isIgnored && !lineOf(directory, ["ls-files"])) {
      throw new UsageError(`${flag} cannot tell what has changed in ${directory}, since git ignores that folder.`);
    }
  }

  output(args: readonly string[], options?: GitOptions): Buffer {
    const { output, reason } = runGit(this.top, args, options);
    if (!output) throw new UsageError(`${this.flag} cannot tell what has changed. ${reason}`);
    return output;
  }

  /** Before the first commit it is the empty tree, so that every file is new. */
  head(): string {
    const emptyTree = (): Buffer => this.output(["hash-object", "-t", "tree", "--stdin"], { input: "" });
    return this.#commitOf("HEAD") ?? emptyTree().toString().trim();
  }

  /** The last commit that HEAD shares with `ref`. */
  sharedWith(ref: string): string {
    const commit = this.#commitOf(ref);
    const base = commit && lineOf(this.top, ["merge-base", commit, "HEAD"]);
    if (base) return base;
    const isShallow = lineOf(this.top, ["rev-parse", "--is-shallow-repository"]) === "true";
    const ofShallow = isShallow ? `This is a shallow clone. ${FETCH_ALL}` : undefined;
    if (commit) {
      const cure = ofShallow ?? "Give it the branch that this one began from.";
      throw new UsageError(`${this.flag} found no commit that ${ref} and HEAD share. ${cure}`);
    }
    const cure = `Give ${this.flag} a branch, a tag or a commit that has been fetched. \`git branch --all\` lists the branches.`;
    throw new UnknownRefError([`Git knows no commit "${ref}".`, cure, ofShallow].filter(Boolean).join(" "));
  }

  /** The paths at which the working tree may differ from a commit. Unlike `git diff`, this never locks the index. */
  pathsChangedSince(commit: string): string[] {
    const pathsOf = (args: readonly string[]): string[] => this.output(args).toString().split("\0").filter(Boolean);
    const committed = pathsOf(["diff-tree", "-r", "-z", "--name-only", commit, this.head()]);
    const flags = ["--porcelain", "-z", "--no-renames", "--untracked-files=normal", "--ignore-submodules=none"];
    const uncommitted = pathsOf(["--no-optional-locks", "status", ...flags])
      .filter((line) => !/^\?\? (?:.*\/)?node_modules\/?$/.test(line))
      .map((line) => line.slice("XY ".length));
    return [...new Set([...committed, ...uncommitted])].map((path) => resolve(this.top, path));
  }

  #commitOf(ref: string): string | undefined {
    // Git would take it for an option, and no branch or tag begins so.
    if (ref.startsWith("-")) return undefined;
    // In two steps, since a suffix would become part of a search such as `:/text`.
    const object = lineOf(this.top, ["rev-parse", "--verify", "--quiet", ref]);
    const isObject = object !== undefined && /^\w+$/.test(object);
    return isObject ? lineOf(this.top, ["rev-parse", "--verify", "--quiet", `${object}^{commit}`]) : undefined;
  }
}

function lineOf(directory: string, args: readonly string[]): string | undefined {
  return runGit(directory, args).output?.toString().trim();
}
