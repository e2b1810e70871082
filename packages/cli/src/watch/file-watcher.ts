import { basename } from "node:path";
import { watch, type FSWatcher } from "chokidar";
import { isWithin, relativePath, stampOf } from "@tskeptic/core";

/** An editor's save may be several events, so a batch ends only after this long without one. */
const DEBOUNCE_MS = 10;
/** Some editors save by replacing the file. A file that is removed and is back within this time has only changed. */
const ATOMIC_SAVE_MS = 30;
/** chokidar drops a file's second event within 50 ms of its first, so the file is checked again after this time. */
const RECHECK_MS = 70;

/** `node_modules`, and every name that begins with a dot except `.gitignore` and `.npmignore`. */
const IGNORED_NAME = /^(node_modules$|\.(?!(git|npm)ignore$))/;

const EVENTS = ["add", "change", "unlink"] as const;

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
  readonly #pending = new Set<string>();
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
    for (const event of EVENTS) this.#watcher.on(event, (path: string) => this.#record(path));
    this.#watcher.on("error", onError);
    this.ready = new Promise((resolve) => this.#watcher.once("ready", () => resolve()));
  }

  /** Waits for a change, and gives all the paths since the last call. There may be none, if `signal` or `wake` ends the wait. */
  async next(signal: AbortSignal): Promise<string[]> {
    if (this.#pending.size === 0 && !signal.aborted) await this.#waitForChange(signal);
    const batch = [...this.#pending];
    this.#pending.clear();
    for (const path of batch) this.#recheckLater(path);
    return batch;
  }

  /** Ends the wait in `next`, if there is one. */
  wake(): void {
    this.#wake?.();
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

  #record(path: string): void {
    this.#pending.add(path);
    clearTimeout(this.#debounce);
    this.#debounce = setTimeout(() => {
      if (this.#pending.size > 0) this.#wake?.();
    }, DEBOUNCE_MS);
  }

  #recheckLater(path: string): void {
    const before = stampOf(path);
    const recheck = (): void => {
      if (stampOf(path) !== before) this.#record(path);
    };
    setTimeout(recheck, RECHECK_MS).unref();
  }
}
