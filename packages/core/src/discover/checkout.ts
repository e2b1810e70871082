// Lays out an earlier commit in a folder of its own, with what the working tree has installed or generated. It only
// reads the working tree and the repository.
import { copyFileSync, lstatSync, mkdirSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { devNull } from "node:os";
import { basename, dirname, join, parse, relative, sep } from "node:path";
import { UsageError } from "../base/errors.ts";
import { isWithin, upFrom } from "../base/files/paths.ts";
import { entriesOf, statOf } from "../base/files/stat.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { BuildOutput } from "./build-output.ts";
import { ignoredByGit } from "./git.ts";
import type { Repository } from "./repository.ts";
import { runGit } from "./run-git.ts";

/** A submodule in the output of `git ls-files --stage -z`. Its groups are the commit and the path. */
const SUBMODULE = /(?<=^|\0)160000 (\w+) \d\t([^\0]+)/g;
/** Each of these would write in the repository, run the user's programs or leave files out. */
const SETTINGS = [
  "core.splitIndex=false",
  "core.sparseCheckout=false",
  "index.sparse=false",
  `core.hooksPath=${devNull}`,
];
/** A larger file is no module, so it does not matter where its imports would start from. */
const LARGEST_COPY = 2 ** 24;

/** Gives the place in the earlier commit's tree of a path in the working tree. */
type Counterpart = (path: string) => string;

/** `scratch` is an empty folder, with its links resolved. */
export function checkOut(repository: Repository, commit: string, workspace: Workspace, scratch: string): Counterpart {
  // The folders above the repository are there too, since dependencies may be installed in them.
  const counterpart: Counterpart = (path) => join(scratch, "tree", relative(parse(path).root, path));
  const tops = writeCommit(repository.top, commit, counterpart, join(scratch, "index"));
  const ignored = tops.flatMap((top) => [...(ignoredByGit(top) ?? [])]).sort();
  const canWrite = (path: string): boolean => {
    const folder = dirname(counterpart(path));
    return statOf(folder) !== undefined && isWithin(scratch, realpathSync.native(folder));
  };

  const abovePackages = workspace.packages.flatMap(({ directory }) => upFrom(directory));
  const installs = new Set([
    ...abovePackages.map((folder) => join(folder, "node_modules")),
    ...ignored.filter(isInstall),
  ]);
  const linkTarget = (path: string): string => {
    const real = realpathSync.native(path);
    const isOfRepository =
      isWithin(repository.top, real) && !relative(repository.top, real).split(sep).includes("node_modules");
    return isOfRepository ? counterpart(real) : real;
  };
  for (const install of installs) {
    if (statOf(install) && canWrite(install)) linkPackages(install, counterpart(install), linkTarget);
  }

  // What was built is of today's source, and would break at the commit just as it does now.
  const built = new BuildOutput(workspace);
  for (const path of ignored) {
    const stats = statOf(path);
    if (!stats || isInstall(path) || !canWrite(path) || isTaken(counterpart(path))) continue;
    const isBuilt = stats.isDirectory()
      ? built.isOutputFolder(path)
      : built.includes(path, workspace.ownerOf(dirname(path)));
    if (isBuilt) continue;
    if (stats.isFile() && stats.size <= LARGEST_COPY) copyFileSync(path, counterpart(path));
    else link(path, counterpart(path));
  }
  return counterpart;
}

/** Writes a commit's files through an index of its own. Returns the roots of the repository and of its submodules. */
function writeCommit(top: string, commit: string, counterpart: Counterpart, index: string): string[] {
  // Git LFS would download files, and store them in the repository.
  const variables = { GIT_INDEX_FILE: index, GIT_LFS_SKIP_SMUDGE: "1" };
  const git = (...args: string[]): string => {
    const { output, reason } = runGit(top, [...SETTINGS.flatMap((item) => ["-c", item]), ...args], { variables });
    if (!output) throw new UsageError(`Commit ${commit} of ${top} cannot be written to a temporary folder. ${reason}`);
    return output.toString();
  };
  rmSync(index, { force: true });
  mkdirSync(counterpart(top), { recursive: true });
  git("read-tree", commit);
  git("checkout-index", "--all", `--prefix=${counterpart(top)}/`);
  const submodules = [...git("ls-files", "-z", "--stage").matchAll(SUBMODULE)].flatMap(([, inner = "", path = ""]) =>
    statOf(join(top, path, ".git")) ? writeCommit(join(top, path), inner, counterpart, index) : [],
  );
  return [top, ...submodules];
}

function isInstall(path: string): boolean {
  return basename(path) === "node_modules";
}

/** Each package gets a link of its own, so that one which leads to a member can lead to the earlier commit's. */
function linkPackages(from: string, to: string, targetOf: (path: string) => string): void {
  if (lstatSync(to, { throwIfNoEntry: false })?.isDirectory() === false) return;
  mkdirSync(to, { recursive: true });
  for (const { name } of entriesOf(from)) {
    const path = join(from, name);
    if (!statOf(path)?.isDirectory() || name === ".cache") continue;
    if (name.startsWith("@")) linkPackages(path, join(to, name), targetOf);
    else if (!isTaken(join(to, name))) link(targetOf(path), join(to, name));
  }
}

function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** On Windows, a junction needs no privilege. Other systems ignore the type. */
function link(target: string, path: string): void {
  symlinkSync(target, path, "junction");
}
