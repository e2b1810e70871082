import { setImmediate as nextTurn } from "node:timers/promises";

interface Batch<T, R> {
  items: T[];
  results: Promise<(item: T) => R | Promise<R>>;
}

/** Gathers the calls of one turn of the event loop into one call of `work`, which gives each item's result. */
export function batched<T, R>(work: (items: T[]) => Promise<(item: T) => R | Promise<R>>): (item: T) => Promise<R> {
  let open: Batch<T, R> | undefined;
  const openBatch = (): Batch<T, R> => {
    const items: T[] = [];
    const results = nextTurn().then(() => {
      open = undefined;
      return work(items);
    });
    return { items, results };
  };
  return async (item) => {
    open ??= openBatch();
    open.items.push(item);
    const resultOf = await open.results;
    return resultOf(item);
  };
}

/** Runs `work` on each item in order, at most `width` at a time. */
export async function forEachLimited<T>(
  items: Iterable<T>,
  width: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  // The loops share one iterator, so each item goes to whichever is free first.
  const remaining = [...items].values();
  const drain = async (): Promise<void> => {
    for (const item of remaining) await work(item);
  };
  await Promise.all(Array.from({ length: width }, drain));
}

/** Lets only so many pieces of work go on at once. The others wait, and start in the order that they came. */
export class Limiter {
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(width: number) {
    this.#free = width;
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((start) => this.#waiting.push(start));
    try {
      return await work();
    } finally {
      const startNext = this.#waiting.shift();
      if (startNext) startNext();
      else this.#free++;
    }
  }
}
