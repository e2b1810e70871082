import { intercept } from "./isolation/intercept.ts";
import type { Channel } from "../protocol/job.ts";
import { builtin } from "./node.ts";
import { send } from "./wire.ts";

const CRYPTO_DRAWS = /^(?:random|pseudoRandom|generate(?:Key|Prime)|getRandomValues)/;

/** A job's channel, and the count that goes with each message of its draws on randomness and the clock. */
export class JobChannel {
  #draws = 0;
  readonly #undo: (() => void)[] = [];
  readonly #counted = new Set<object>();

  constructor(global: typeof globalThis, isOver: () => boolean) {
    const channel: Channel = {
      send: (data) => {
        if (!isOver()) send({ type: "message", data, draws: this.#draws });
      },
    };
    Object.defineProperty(global, Symbol.for("tskeptic.channel"), { value: channel });
    this.#count(global.Math, ["random"]);
    this.#count(global.Date, ["now"]);
    global.Date = global.Date.prototype.constructor = new Proxy(global.Date, {
      apply: (date) => (this.#draws++, date()),
      construct: (date, args, newTarget) => {
        if (args.length === 0) this.#draws++;
        return Reflect.construct(date, args, newTarget) as object;
      },
    });
  }

  /** Counts the draws that can be made through the built-in module or the global of this name. */
  cover(name: string): void {
    if (name === "process") {
      this.#count(process.hrtime, ["bigint"]);
      this.#count(process, ["hrtime", "uptime"]);
    } else if (name === "performance" || name === "perf_hooks") {
      this.#count(Object.getPrototypeOf(performance) as object, ["now"]);
    } else if (name === "crypto") {
      const module = builtin("node:crypto");
      this.#count(
        module,
        Object.keys(module).filter((key) => CRYPTO_DRAWS.test(key)),
      );
      this.#count(Object.getPrototypeOf(crypto) as object, ["getRandomValues", "randomUUID"]);
      this.#count(Object.getPrototypeOf(crypto.subtle) as object, ["generateKey"]);
    }
  }

  /** For a job that has its process to itself. */
  coverAll(): void {
    for (const name of ["process", "performance", "crypto"]) this.cover(name);
  }

  close(): void {
    for (const undo of this.#undo) undo();
  }

  #count(holder: object, keys: string[]): void {
    if (this.#counted.has(holder)) return;
    this.#counted.add(holder);
    this.#undo.push(intercept(holder, keys, (call) => (this.#draws++, call())));
  }
}
