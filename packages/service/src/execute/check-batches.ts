import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Answers, PackageStages, Range, Unit } from "@tskeptic/core";
import type { CheckedUnit } from "./check-examples.ts";

/** How long a batch stays open once the compiler is free. Examples that fail as they run come one by one. */
const COLLECTING_MS = 30;
/** The compiler waits until all of a batch is assembled. So the first is small, and no later one takes all the rest. */
const FIRST_CAPACITY = 32;
const CAPACITY_GROWTH = 4;
const LARGEST_CAPACITY = 512;

interface Batch {
  assemblies: Promise<unknown>[];
  checks: Promise<unknown>[];
  /** Settles when it has closed, and all of its Units are assembled. */
  assembled: Promise<unknown>;
}

/** Checks Units that come at any time in few Programs: those that come while the compiler is busy share the next. */
export class CheckBatches {
  readonly #stages: PackageStages;
  readonly #examplesRun: boolean;
  #busy: Promise<unknown>;
  #open: Batch | undefined;
  #capacity = FIRST_CAPACITY;

  /** `busy` settles when the compiler is first free. Unless `examplesRun`, no batch waits for late ones. */
  constructor(stages: PackageStages, busy: Promise<unknown>, examplesRun: boolean) {
    this.#examplesRun = examplesRun;
    this.#stages = stages;
    this.#busy = busy;
  }

  /** `assembly` may find that there is nothing to check. */
  check(assembly: Promise<Unit | undefined>): Promise<CheckedUnit | undefined> {
    return this.#join(assembly, async (unit, together) => {
      return unit && { unit, checked: await this.#stages.check(unit, together) };
    });
  }

  /** Asks the checker about a node of a Unit's main module. */
  ask<Q extends keyof Answers>(question: Q, unit: Unit, range: Range): Promise<Answers[Q] | undefined> {
    return this.#join(Promise.resolve(), (_, together) => this.#stages.ask(question, unit, range, together));
  }

  #join<A, R>(assembly: Promise<A>, work: (assembled: A, together: Promise<unknown>) => Promise<R>): Promise<R> {
    this.#open ??= this.#openBatch();
    const { assemblies, checks, assembled } = this.#open;
    const check = assembly.then((value) => work(value, assembled));
    assemblies.push(assembly);
    checks.push(check);
    if (checks.length === this.#capacity) {
      this.#open = undefined;
      this.#capacity = Math.min(this.#capacity * CAPACITY_GROWTH, LARGEST_CAPACITY);
    }
    return check;
  }

  #openBatch(): Batch {
    const assemblies: Promise<unknown>[] = [];
    const checks: Promise<unknown>[] = [];
    const close = async (earlier: Promise<unknown>): Promise<void> => {
      await earlier;
      await (this.#examplesRun ? sleep(COLLECTING_MS) : nextTurn());
      if (this.#open?.checks === checks) this.#open = undefined;
    };
    const closed = close(this.#busy);
    // A failure is reported by whoever asked for that check.
    this.#busy = closed.then(() => Promise.allSettled(checks));
    return { assemblies, checks, assembled: closed.then(() => Promise.allSettled(assemblies)) };
  }
}
