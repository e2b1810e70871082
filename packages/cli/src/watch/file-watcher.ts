import { basename } from "node:path";
import { watch, type FSWatcher } from "chokidar";
import { isWithin, relativePath, statOf } from "@tskeptic/core";

/** An editor's save may be several events, so a batch ends only after this long without one. */
const DEBOUNCE_MS = 10;
/** Some editors save by replacing the file. A file that is removed and is back within this time has only changed. */
const ATOMIC_SAVE_MS = 30;
/** chokidar drops a file's second event within 50 ms of its first, so the file is checked again after this time. */
const RECHECK_MS = 70;

/** `node_modules`, and every name that begins with a dot except `.gitignore` and `.npmignore`. */
const IGNORED_NAME = /^(node_modules$|\.(?!(git|npm)ignore$))/;

const CHANGE_KINDS = ["add", "change", "unlink"] as const;
type ChangeKind = (typeof CHANGE_KINDS)[number];

/** What happened to each of some files, by absolute path. */
export type FileChanges = ReadonlyMap<string, ChangeKind>;

/** Whether a `FileWatcher` of `root` sees changes to a path. */
export function isWatched(root: string, path: string): boolean {
  if (!isWithin(root, path)) return false;
  const names = relativePath(root, path).split("/");
  return !names.some((name) => IGNORED_NAME.test(name));
}

/** Collects the changes to the files below a folder, and gives them out in batches. */
export class FileWatcher {
  /** Changes are seen only once this has resolved. */
  readonly ready: Promise<void>;
  readonly #watcher: FSWatcher;
  #pending = new Map<string, ChangeKind>();
  /** Ends the wait in `next`. */
  #wake: (() => void) | undefined;
  #debounce: NodeJS.Timeout | undefined;

  constructor(root: string, onError: (error: unknown) => void) {
    this.#watcher = watch(root, {
      ignored: (path) => path !== root && IGNORED_NAME.test(basename(path)),
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
      atomic: ATOMIC_SAVE_MS,
    });
    for (const kind of CHANGE_KINDS) this.#watcher.on(kind, (path: string) => this.#record(path, kind));
    this.#watcher.on("error", onError);
    this.ready = new Promise((resolve) => this.#watcher.once("ready", () => resolve()));
  }

  /** Waits for a change, and gives all since the last call. The batch may be empty if `signal` ends the wait. */
  async next(signal: AbortSignal): Promise<FileChanges> {
    if (this.#pending.size === 0 && !signal.aborted) await this.#waitForChange(signal);
    const batch = this.#pending;
    this.#pending = new Map();
    for (const path of batch.keys()) this.#recheckLater(path);
    return batch;
  }

  /** Puts a change that was found in another way into the next batch. */
  report(path: string): void {
    this.#record(path, "change");
  }

  async close(): Promise<void> {
    clearTimeout(this.#debounce);
    await this.#watcher.close();
  }

  #waitForChange(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        signal.removeEventListener("abort", wake);
        resolve();
      };
      signal.addEventListener("abort", wake);
      this.#wake = wake;
    });
  }

  #record(path: string, kind: ChangeKind): void {
    // A file that is added and then edited within one batch still counts as added.
    if (kind !== "change" || !this.#pending.has(path)) this.#pending.set(path, kind);
    clearTimeout(this.#debounce);
    this.#debounce = setTimeout(() => {
      if (this.#pending.size > 0) this.#wake?.();
    }, DEBOUNCE_MS);
  }

  #recheckLater(path: string): void {
    const before = sizeAndTimeOf(path);
    const recheck = (): void => {
      if (sizeAndTimeOf(path) !== before) this.#record(path, "change");
    };
    setTimeout(recheck, RECHECK_MS).unref();
  }
}

function sizeAndTimeOf(path: string): string | undefined {
  const stats = statOf(path);
  return stats && `${stats.size} ${stats.mtimeMs}`;
}
