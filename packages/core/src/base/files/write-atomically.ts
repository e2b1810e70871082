import { randomUUID } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
  type Stats,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isSystemError, reasonOf, UsageError } from "../errors.ts";
import { backupOf, backupPaths, describeBackup } from "./backup.ts";
import { statOf } from "./stat.ts";

/** The folder is not ours to write, the owner is not ours to give, or the file is mounted or held open. */
const REFUSALS = ["EACCES", "EPERM", "EROFS", "EINVAL", "EBUSY", "EXDEV"];
const PRIVATE = { mode: 0o600 };

/** What a new file takes over from the one that it replaces. */
type Inherited = Pick<Stats, "mode"> & Partial<Pick<Stats, "uid" | "gid">>;

/**
 * Writes a file so that neither a kill nor a full disk loses what it held. It keeps its links, owner and mode.
 *
 * Where those allow, it is replaced whole, and readers see the old content or the new. Otherwise it is written in
 * place, with a backup that stays if the write is cut short. A file that we may replace but not write becomes ours.
 * One that is `isDisposable` is always replaced, and without waiting for the disk.
 */
export function writeAtomically(path: string, content: string | Buffer, { isDisposable = false } = {}): void {
  const target = followLinks(path);
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const existing = statOf(target);
  if (!existing || isDisposable || !mayWrite(target)) {
    replace(target, bytes, existing && { mode: existing.mode }, !isDisposable);
  } else if (existing.nlink > 1 || !unlessRefused(() => replace(target, bytes, existing))) {
    overwrite(target, bytes);
  }
}

/** A link to a file that is yet to be made is followed too. */
function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    if (!isSystemError(error, "ENOENT")) throw error;
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
  }
}

function mayWrite(path: string): boolean {
  return unlessRefused(() => accessSync(path, constants.W_OK));
}

/** Returns whether the system allowed it. */
function unlessRefused(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (isSystemError(error, ...REFUSALS)) return false;
    throw error;
  }
}

function replace(path: string, bytes: Buffer, inherited: Inherited | undefined, waitsForDisk = true): void {
  const temporary = join(dirname(path), `.doctest-${randomUUID()}.tmp`);
  const descriptor = openSync(temporary, "wx", inherited?.mode);
  try {
    try {
      writeFileSync(descriptor, bytes);
      if (inherited) inherit(descriptor, inherited);
      // Some file systems report a full disk only now.
      if (waitsForDisk) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function inherit(descriptor: number, inherited: Inherited): void {
  const own = fstatSync(descriptor);
  const { mode, uid = own.uid, gid = own.gid } = inherited;
  if (uid !== own.uid || gid !== own.gid) fchownSync(descriptor, uid, gid);
  // This comes last, since a change of owner clears some of the mode.
  fchmodSync(descriptor, mode);
}

/** Writes into the file itself. A write that fails is undone. */
function overwrite(path: string, bytes: Buffer): void {
  const original = readFileSync(path);
  const descriptor = openSync(path, "r+");
  try {
    const backup = makeBackup(path, original);
    try {
      fill(descriptor, bytes);
    } catch (error) {
      restore(descriptor, original, path, backup);
      throw error;
    }
    rmSync(backup);
  } finally {
    closeSync(descriptor);
  }
}

function makeBackup(path: string, original: Buffer): string {
  const left = backupOf(path);
  if (left) {
    // It may be the only whole copy.
    if (!readFileSync(left).equals(original)) throw new UsageError(describeBackup(path, left));
    return left;
  }
  const [beside, elsewhere] = backupPaths(path);
  if (unlessRefused(() => replace(beside, original, PRIVATE))) return beside;
  replace(elsewhere, original, PRIVATE);
  return elsewhere;
}

function restore(descriptor: number, original: Buffer, path: string, backup: string): void {
  try {
    fill(descriptor, original);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new UsageError(`${reasonOf(error)}. ${describeBackup(path, backup)}`, { cause: error });
  }
  rmSync(backup);
}

function fill(descriptor: number, bytes: Buffer): void {
  for (let at = 0; at < bytes.length;) at += writeSync(descriptor, bytes, at, bytes.length - at, at);
  ftruncateSync(descriptor, bytes.length);
  fsyncSync(descriptor);
}
