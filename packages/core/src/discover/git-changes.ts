import { lstatSync, realpathSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { isWithin } from "../base/files/paths.ts";
import { statOf } from "../base/files/stat.ts";
import { decode } from "../base/text/encoding.ts";
import { Repository } from "./repository.ts";

/** One file in the output of `git diff-index --raw -z`. Its groups are the old mode, the old object and the path. */
const RAW_CHANGE = /:(\d+) \d+ (\w+) \w+ \w+\0([^\0]+)\0/g;
/** One symbolic link in the output of `git ls-files --stage -z`. Its group is the path. */
const STAGED_LINK = /(?<=^|\0)120000 \w+ \d\t([^\0]+)/g;
const ABSENT_MODE = "000000";
const FILE_MODE = /^100/;

/** A path at which the working tree differs from a commit. A file that is renamed gives two. */
export interface GitChange {
  /** Absolute. */
  path: string;
  /** `opaque` is a submodule, another repository or a symbolic link: git does not say which files differ behind it. */
  kind: "added" | "edited" | "deleted" | "opaque";
  /** Unset if the file is new, or its text was not asked for. */
  oldText?: string;
}

interface ChangeQuery {
  /** The workspace's root. */
  directory: string;
  /** Unset, the changes are those that are not committed. */
  ref: string | undefined;
  needsOldText: (path: string) => boolean;
}

/**
 * What differs between the whole repository's working tree, untracked files included, and the last commit that HEAD
 * shares with `ref`. It throws a `UsageError` if git cannot tell.
 */
export function changesSince({ directory, ref, needsOldText }: ChangeQuery): GitChange[] {
  const repository = new Repository(directory, "--changed");
  const { top } = repository;
  const base = ref === undefined ? repository.head() : repository.sharedWith(ref);
  // Unlike `git diff`, this never writes the index. So it also lists the files that were only touched.
  const diff = ["diff-index", "--raw", "-z", "--no-renames", "--no-abbrev", "--ignore-submodules=none", base, "--"];
  const mayDiffer = new Set(repository.pathsChangedSince(base));
  const changes = new Map<string, GitChange>();
  const blobs = new Map<GitChange, string>();
  for (const [, mode = "", blob = "", name = ""] of repository.output(diff).toString().matchAll(RAW_CHANGE)) {
    const path = resolve(top, name);
    if (!mayDiffer.has(path)) continue;
    const change: GitChange = { path, kind: kindOf(path, mode) };
    changes.set(path, change);
    if (FILE_MODE.test(mode) && needsOldText(path)) blobs.set(change, blob);
  }
  readOldTexts(blobs, repository);

  const untracked = repository.output(["ls-files", "-z", "--others", "--exclude-standard", "--exclude=node_modules"]);
  for (const name of untracked.toString().split("\0").filter(Boolean)) {
    const path = resolve(top, name);
    if (!changes.has(path)) changes.set(path, { path, kind: kindOf(path, ABSENT_MODE) });
  }
  return [...changes.values(), ...throughLinks([...changes.values()], repository)];
}

function kindOf(path: string, oldMode: string): GitChange["kind"] {
  const isNew = oldMode === ABSENT_MODE;
  if (!isNew && !FILE_MODE.test(oldMode)) return "opaque";
  if (!statOf(path)) return "deleted";
  if (!lstatSync(path).isFile()) return "opaque";
  return isNew ? "added" : "edited";
}

/** Gives each change the text of its blob. One process reads them all. */
function readOldTexts(blobs: ReadonlyMap<GitChange, string>, repository: Repository): void {
  if (blobs.size === 0) return;
  const output = repository.output(["cat-file", "--batch=%(objectsize)"], {
    input: `${[...blobs.values()].join("\n")}\n`,
  });
  let offset = 0;
  for (const change of blobs.keys()) {
    const start = output.indexOf("\n", offset) + 1;
    const size = Number(output.toString("latin1", offset, start));
    // A partial clone may lack the blob.
    if (Number.isNaN(size)) change.kind = "opaque";
    else change.oldText = decode(output.subarray(start, start + size)).text;
    offset = Number.isNaN(size) ? start : start + size + 1;
  }
}

/** The same changes under the other paths that the repository's symbolic links give them. */
function throughLinks(changes: readonly GitChange[], repository: Repository): GitChange[] {
  if (changes.length === 0) return [];
  const staged = repository.output(["ls-files", "-z", "--stage"]).toString();
  return [...staged.matchAll(STAGED_LINK)].flatMap(([, name = ""]) => {
    const link = resolve(repository.top, name);
    if (!statOf(link)) {
      // What it led to may be one of the deleted files.
      return changes.some(({ kind }) => kind === "deleted") ? [{ path: link, kind: "opaque" as const }] : [];
    }
    const target = realpathSync.native(link);
    const behind = changes.filter(({ path }) => isWithin(target, path));
    return behind.map((change) => ({ ...change, path: join(link, relative(target, change.path)) }));
  });
}
