import { basename } from "node:path";
import { watch } from "chokidar";
import { statOf } from "@tskeptic/core";

/** An editor's save may be several events. */
const SETTLE_MS = 10;
/** The watcher drops a file's second event within 50 ms of its first, so the file is looked at again after that. */
const SECOND_LOOK_MS = 70;

export type Change = "add" | "change" | "unlink";

function stampOf(path: string): string {
  const stats = statOf(path);
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** The changes below a folder, in batches. */
export class Changes {
  readonly ready: Promise<void>;
  readonly #watcher: ReturnType<typeof watch>;
  #pending = new Map<string, Change>();
  #wake: (() => void) | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(root: string, onError: (error: unknown) => void) {
    const ignored = (path: string): boolean =>
      path !== root && /^(node_modules$|\.(?!gitignore$))/.test(basename(path));
    this.#watcher = watch(root, {
      ignored,
      ignoreInitial: true,
      followSymlinks: false,
      ignorePermissionErrors: true,
      atomic: 30,
    });
    this.#watcher
      .on("all", (event, path) => !event.endsWith("Dir") && this.#note(path, event as Change))
      .on("error", onError);
    this.ready = new Promise((resolve) => this.#watcher.once("ready", () => resolve()));
  }

  /** Waits for a change, and gives all since the last call. It is empty if `signal` ends the wait. */
  async next(signal: AbortSignal): Promise<Map<string, Change>> {
    if (this.#pending.size === 0 && !signal.aborted) {
      await new Promise<void>((resolve) => {
        this.#wake = () => resolve();
        signal.addEventListener("abort", this.#wake);
      });
      signal.removeEventListener("abort", this.#wake!);
    }
    const batch = this.#pending;
    this.#pending = new Map();
    for (const path of batch.keys()) {
      const stamp = stampOf(path);
      setTimeout(() => stampOf(path) !== stamp && this.#note(path, "change"), SECOND_LOOK_MS).unref();
    }
    return batch;
  }

  async close(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#watcher.close();
  }

  #note(path: string, change: Change): void {
    if (change !== "change" || !this.#pending.has(path)) this.#pending.set(path, change);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#pending.size > 0 && this.#wake?.(), SETTLE_MS);
  }
}
