import { hash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { entriesOf, statOf } from "../files/stat.ts";
import { writeAtomically } from "../files/write-atomically.ts";
import { digest } from "./digest.ts";
import { Memo } from "./memo.ts";
import { mayHaveChangedSince, stampOf } from "./stamp.ts";

const MAX_BYTES = 256 * 2 ** 20;
const CHECKSUM_BYTES = 64;

interface Stored {
  /** This very build of the tool, and what the caller says that every answer depends on. */
  identity: string;
  /** The files that the answers depend on, those that were looked for and absent among them. */
  inputs: [path: string, stamp: string][];
  /** The most answers that one run has used. */
  peak: number;
  entries: [string, unknown][];
}

/** A Memo that was read from the cache. */
export interface CacheFile {
  memo: Memo;
  /** `inputs` are the files that this run's new answers depend on. */
  save(inputs: Iterable<string>): void;
}

/** Memos on disk. Each file is replaced whole, so runs may share the folder; any fault in it is a miss. */
export class Cache {
  readonly #directory: string | undefined;
  readonly #started: number;

  /** With no root, nothing is read or written. `started` is a time before any input was read. */
  constructor(root: string | undefined, started: number = Date.now()) {
    this.#directory = root && join(root, "node_modules", ".cache", "tskeptic");
    this.#started = started;
  }

  open(name: string, dependsOn: readonly string[] = []): CacheFile {
    if (!this.#directory) return { memo: new Memo(), save: () => {} };
    const path = join(this.#directory, digest([name]));
    const identity = digest([stampOf(statOf(fileURLToPath(import.meta.url))), ...dependsOn]);
    const found = read(path);
    const valid =
      found?.identity === identity && found.inputs.every(([input, stamp]) => stampOf(statOf(input)) === stamp);
    const { inputs: known = [], peak = 0, entries = [] } = valid ? found : {};
    const memo = new Memo(entries);

    const save = (paths: Iterable<string>): void => {
      // The folder is made first, since node_modules may be among the inputs.
      if (!memo.hasGrown || !this.#makeDirectory()) return;
      const inputs = new Map(known);
      for (const input of paths) {
        const stats = statOf(input);
        if (mayHaveChangedSince(stats, this.#started)) return;
        if (!inputs.has(input)) inputs.set(input, stampOf(stats));
      }
      // A run on part of the project keeps the rest; answers for text long since edited drop off the end.
      const { used, unused } = memo.entries();
      const most = Math.max(peak, used.length);
      this.#write(path, {
        identity,
        inputs: [...inputs],
        peak: most,
        entries: [...used, ...unused].slice(0, most * 2 + 100),
      });
    };
    return { memo, save };
  }

  #makeDirectory(): boolean {
    try {
      mkdirSync(this.#directory!, { recursive: true });
      return true;
    } catch {
      return false;
    }
  }

  #write(path: string, stored: Stored): void {
    try {
      const body = Buffer.from(JSON.stringify(stored));
      writeAtomically(path, Buffer.concat([checksum(body), body]));
      this.#evict();
    } catch {
      // A read-only or full disk costs only time.
    }
  }

  #evict(): void {
    const files = entriesOf(this.#directory!).flatMap(({ name }) => {
      const path = join(this.#directory!, name);
      const stats = statOf(path);
      return stats ? [{ path, stats }] : [];
    });
    let total = 0;
    for (const { path, stats } of files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
      total += stats.size;
      if (total > MAX_BYTES) rmSync(path, { force: true });
    }
  }
}

function checksum(body: Buffer): Buffer {
  return Buffer.from(hash("sha256", body));
}

function read(path: string): Stored | undefined {
  try {
    const bytes = readFileSync(path);
    const [sum, body] = [bytes.subarray(0, CHECKSUM_BYTES), bytes.subarray(CHECKSUM_BYTES)];
    return checksum(body).equals(sum) ? (JSON.parse(body.toString()) as Stored) : undefined;
  } catch {
    return undefined;
  }
}
