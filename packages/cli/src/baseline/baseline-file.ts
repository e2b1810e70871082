import { mkdirSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { isObject, isSystemError, readDocument, statOf, UsageError, writeAtomically } from "@tskeptic/core";
import { compare } from "../model/order.ts";

export const BASELINE_NAME = "doctest-baseline.jsonl";
const VERSION = 1;
/** A lock is held for one read and one write, so one this old was left by a run that died. */
const STALE_LOCK_MS = 5000;

/** One known failure. */
export interface BaselineEntry {
  /** Relative to the baseline's folder, with `/`. */
  file: string;
  /** Of the example's language and code. */
  hash: string;
  /** For readers; it is no part of the key. */
  title: string;
}

/** A header line, then an entry a line, so that two branches' changes merge. */
export function readBaseline(path: string): BaselineEntry[] | undefined {
  if (!statOf(path)) return undefined;
  const { text, unreadable } = readDocument(path);
  const refuse = (cause: string): never => {
    throw new UsageError(
      `${path} ${cause}. It has been left as it is. Restore it from version control, or delete it and run doctest --update-baseline.`,
    );
  };
  if (unreadable) refuse(`cannot be read: ${unreadable}`);
  const [header, ...rows] = text
    .split(/\r?\n/)
    .map((line, index) => ({ line, number: index + 1 }))
    .filter(({ line }) => line.trim() !== "");
  const version = parsed(header?.line ?? "").version;
  if (typeof version === "number" && version > VERSION) {
    throw new UsageError(
      `${path} is in version ${version} of the baseline format, and this tskeptic reads version ${VERSION}. It has been left as it is. Upgrade tskeptic.`,
    );
  }
  if (version !== VERSION) refuse("is damaged: its first line does not give its version");
  return rows.map(({ line, number }) => {
    const { file, hash, title } = parsed(line);
    if (typeof file === "string" && typeof hash === "string" && typeof title === "string") return { file, hash, title };
    return refuse(`is damaged at line ${number}${/^[<=>|]{7}/.test(line) ? ", which marks a merge conflict" : ""}`);
  });
}

function parsed(line: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(line);
    return isObject(value) ? value : {};
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return {};
  }
}

/** Changes the file under a lock: with `pnpm -r`, each package's run rewrites it at once. Returns the entries. */
export async function changeBaseline(
  path: string,
  change: (entries: BaselineEntry[]) => BaselineEntry[],
): Promise<BaselineEntry[]> {
  const lock = `${path}.lock`;
  try {
    while (!takeLock(lock)) await sleep(20);
    try {
      const entries = change(readBaseline(path) ?? []).sort(
        (a, b) => compare(a.file, b.file) || compare(a.hash, b.hash) || compare(a.title, b.title),
      );
      writeAtomically(path, [{ version: VERSION }, ...entries].map((row) => `${JSON.stringify(row)}\n`).join(""));
      return entries;
    } finally {
      rmSync(lock, { recursive: true, force: true });
    }
  } catch (error) {
    if (!isSystemError(error)) throw error;
    throw new UsageError(`${path} cannot be written: ${error.message}`, { cause: error });
  }
}

function takeLock(lock: string): boolean {
  if ((statOf(lock)?.mtimeMs ?? Infinity) < Date.now() - STALE_LOCK_MS) rmSync(lock, { recursive: true, force: true });
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if (isSystemError(error, "EEXIST")) return false;
    throw error;
  }
}
