import { createContextRealm } from "../realm/context.ts";
import type { Realm } from "../realm/realm.ts";
import { Seam } from "../realm/seam.ts";
import { JobChannel } from "../channel.ts";
import { builtin } from "../node.ts";
import { restoreEnvironment } from "./environment.ts";
import { Snapshot } from "./snapshot.ts";
import { resetTimers } from "./timers.ts";

/** These give a job nothing of the worker's but errors and promises, so the rest of the seam can stay closed. */
const NARROW = new Set(["assert", "assert/strict"]);

/** A job can patch a class that it never names, by way of an instance that one of these gives it. */
const HANDED_OUT: [lenders: RegExp, globals: string[]][] = [
  [/^(?:fs|crypto|zlib|stream|child_process|net|http)/, ["Buffer"]],
  [/^(?:Abort|Event|Request)/, ["AbortSignal", "Event", "DOMException"]],
  [/^URL$/, ["URLSearchParams"]],
  [/^(?:Request|Response)$/, ["Headers", "FormData", "Blob", "ReadableStream"]],
];

const snapshots = new Map<unknown, Snapshot>();
let current: Lease;

export const currentLease = (): Lease => current;

/**
 * One job's use of a worker. The job has a context of its own, but shares Node's built-ins with those that follow.
 * What it changes there is undone where that is simple; otherwise the worker is spent.
 */
export class Lease {
  reusable = true;
  readonly realm: Realm;
  readonly seam: Seam;
  /** The names of the built-in modules and globals that the job has reached for. */
  readonly touched = new Set<string>();
  readonly #watched = new Set<Snapshot>();
  readonly #channel: JobChannel | undefined;

  #console: Console | undefined;

  constructor(loadGlobal: (name: string, lease: Lease) => unknown, channel: boolean, isOver: () => boolean) {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    this.realm = createContextRealm((name) => loadGlobal(name, current));
    this.#channel = channel ? new JobChannel(this.realm.global, isOver) : undefined;
    this.seam = new Seam(this.realm.global);
  }

  get console(): Console {
    const { Console } = builtin("node:console");
    const options = { stdout: process.stdout, stderr: process.stderr, ignoreErrors: false, colorMode: false };
    return (this.#console ??= Object.assign(this.realm.bareConsole, new Console(options), { Console }));
  }

  /** Notes that the job is about to be given `value`, under this name. */
  lend<Value>(name: string, value: Value): Value {
    this.touched.add(name);
    if (!NARROW.has(name)) this.seam.widen();
    this.#watch(value);
    for (const [lenders, globals] of HANDED_OUT) {
      if (lenders.test(name)) for (const global of globals) this.#watch(Reflect.get(globalThis, global));
    }
    this.#channel?.cover(name);
    return value;
  }

  /** Returns whether the worker is as it was. */
  end(): boolean {
    if (!this.reusable) return false;
    try {
      resetTimers();
      this.#channel?.close();
      this.seam.close();
      if (this.touched.has("process")) {
        restoreEnvironment();
        process.exitCode = undefined;
      }
      if (this.touched.has("performance") || this.touched.has("perf_hooks")) {
        performance.clearMarks();
        performance.clearMeasures();
      }
      return [...this.#watched].every((snapshot) => snapshot.holds());
    } catch {
      return false;
    }
  }

  #watch(value: unknown): void {
    if (!this.reusable) return;
    if (!snapshots.has(value)) snapshots.set(value, new Snapshot(value));
    this.#watched.add(snapshots.get(value)!);
  }
}
