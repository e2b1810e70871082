import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { RunningJob } from "../job/running-job.ts";
import { interceptClock } from "../realm/clock-reads.ts";
import type { ContextSetup } from "./setup.ts";

const RANDOM_IN_CRYPTO = /^(?:random|pseudoRandom|generate(?:Key|Prime)|getRandomValues)/;

const prototypeOf = (value: object): object => Object.getPrototypeOf(value) as object;

/** Notes each call that reads a random number or the clock. */
class DrawCounter {
  readonly #job: RunningJob;
  readonly #watched = new Set<object>();
  readonly #undo: (() => void)[] = [];

  constructor(job: RunningJob) {
    this.#job = job;
  }

  /** Watches the language's own sources: `Math.random`, `Date` and `Temporal`. */
  watchRealm(global: typeof globalThis): void {
    this.#watch("randomness", global.Math, ["random"]);
    interceptClock(global, (now) => {
      this.#count("clock");
      return now;
    });
  }

  /** Watches the sources in the built-in module or the global of this name, if it has any. */
  watchBuiltin(name: string): void {
    // By a second use, `process.hrtime` is a proxy, which would pass for another object to watch.
    if (name === "process" && !this.#watched.has(process)) {
      this.#watch("clock", process.hrtime, ["bigint"]);
      this.#watch("clock", process, ["hrtime", "uptime"]);
    } else if (name === "performance" || name === "perf_hooks") {
      this.#watch("clock", prototypeOf(performance), ["now"]);
    } else if (name === "crypto") {
      const module = builtin("node:crypto");
      const randomFunctions = Object.keys(module).filter((key) => RANDOM_IN_CRYPTO.test(key));
      this.#watch("randomness", module, randomFunctions);
      this.#watch("randomness", prototypeOf(crypto), ["getRandomValues", "randomUUID"]);
      this.#watch("randomness", prototypeOf(crypto.subtle), ["generateKey"]);
    }
  }

  stop(): void {
    for (const undo of this.#undo) undo();
  }

  #count(touch: string): void {
    this.#job.touched.add(touch);
    if (this.#job.options.channel) this.#job.draws++;
  }

  #watch(touch: string, owner: object, keys: string[]): void {
    if (this.#watched.has(owner)) return;
    this.#watched.add(owner);
    const undo = intercept(owner, keys, (call) => {
      this.#count(touch);
      // With no channel only the first call matters, and a loop of many is much faster unwatched.
      if (!this.#job.options.channel) undo();
      return call();
    });
    this.#undo.push(undo);
  }
}

/** A job in the main realm takes built-ins without telling anyone, so all of them are watched from the start. */
export function countDrawsInMainRealm(job: RunningJob): void {
  const counter = new DrawCounter(job);
  counter.watchRealm(globalThis);
  for (const name of ["process", "performance", "crypto"]) counter.watchBuiltin(name);
}

/** Counts a job's draws on randomness and the clock. The count goes with each message on its channel. */
export const drawsSetup: ContextSetup = {
  apply(job) {
    if (job.kind === "standalone") {
      if (job.options.channel) countDrawsInMainRealm(job);
      return {};
    }
    const counter = new DrawCounter(job);
    counter.watchRealm(job.realm.global);
    job.onUse((name) => counter.watchBuiltin(name));
    return { undo: () => counter.stop() };
  },
};
