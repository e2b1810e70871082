import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { digest } from "./digest.ts";
import { Memo, type MemoEntry } from "./memo.ts";
import { stampAsOf, stampOf } from "./stamp.ts";
import { Store } from "./store.ts";

/** A file keeps twice as many answers as any one run has used, and this many more. */
const SPARE_ENTRIES = 100;

interface StoredMemo {
  /** A digest of this build of the tool, and of what the caller says that every answer depends on. */
  identity: string;
  /** The stamp of each file that the answers depend on, by path. A file that was looked for and absent is one too. */
  inputs: Record<string, string>;
  /** The most answers that one run has used. */
  peak: number;
  entries: MemoEntry[];
}

/** A Memo that was read from the cache. */
export interface CacheFile {
  memo: Memo;
  /** The files that its stored answers depend on. */
  inputs: readonly string[];
  /** `inputs` are the files that this run's new answers depend on. */
  save(inputs: Iterable<string>): void;
}

/** Memos on disk. A memo is dropped whole when any of its inputs changes. */
export class Cache {
  readonly #store: Store<StoredMemo> | undefined;
  readonly #started: number;
  readonly #outlivesRun: boolean;

  /**
   * With no root, nothing is read or written. `started` is a time before any input was read. With `outlivesRun`, later
   * runs in this process take over the memos, so they keep every answer even then.
   */
  constructor(root: string | undefined, started: number = Date.now(), outlivesRun: boolean = false) {
    this.#outlivesRun = outlivesRun;
    this.#store = root ? new Store(join(root, "node_modules", ".cache", "tskeptic")) : undefined;
    this.#started = started;
  }

  open(name: string, dependsOn: readonly string[] = []): CacheFile {
    const store = this.#store;
    if (!store) {
      return { memo: new Memo([], { isSaved: false, isReused: this.#outlivesRun }), inputs: [], save: () => {} };
    }
    const fileName = digest([name]);
    const buildStamp = stampOf(fileURLToPath(import.meta.url));
    const identity = digest([buildStamp, ...dependsOn]);
    const stored = store.read(fileName);
    const previous = stored && isCurrent(stored, identity) ? stored : { inputs: {}, peak: 0, entries: [] };
    const memo = new Memo(previous.entries);

    const save = (paths: Iterable<string>): void => {
      // The folder is made before the inputs are stamped, since node_modules may be among them.
      if (!memo.hasGrown || !store.makeDirectory()) return;
      const stamps = this.#stampsOf(paths);
      if (!stamps) return;
      // A run on part of the project keeps the other answers. Those that have gone unused longest are dropped first.
      const { used, unused } = memo.entries();
      const peak = Math.max(previous.peak, used.length);
      const entries = [...used, ...unused].slice(0, peak * 2 + SPARE_ENTRIES);
      store.write(fileName, { identity, inputs: { ...stamps, ...previous.inputs }, peak, entries });
    };
    return { memo, inputs: Object.keys(previous.inputs), save };
  }

  /** `undefined` if a file changed during the run, since its stamp would then vouch for text that was not read. */
  #stampsOf(paths: Iterable<string>): Record<string, string> | undefined {
    const stamps: Record<string, string> = {};
    for (const path of paths) {
      const stamp = stampAsOf(path, this.#started);
      if (stamp === undefined) return undefined;
      stamps[path] = stamp;
    }
    return stamps;
  }
}

function isCurrent(stored: StoredMemo, identity: string): boolean {
  if (stored.identity !== identity) return false;
  return Object.entries(stored.inputs).every(([path, stamp]) => stampOf(path) === stamp);
}
