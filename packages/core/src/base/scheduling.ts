/** Gathers the calls of one turn of the event loop into one call of `work`, which gives each item's result. */
export function batched<T, R>(work: (items: T[]) => Promise<(item: T) => R | Promise<R>>): (item: T) => Promise<R> {
  let batch: { items: T[]; results: ReturnType<typeof work> } | undefined;
  return async (item) => {
    if (!batch) {
      const items: T[] = [];
      const closed = new Promise((resolve) => setImmediate(resolve));
      batch = { items, results: closed.then(() => ((batch = undefined), work(items))) };
    }
    batch.items.push(item);
    return (await batch.results)(item);
  };
}

/** Runs `work` on each item in order, at most `width` at a time. */
export async function forEachLimited<T>(
  items: Iterable<T>,
  width: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const remaining = [...items].values();
  const lane = async (): Promise<void> => {
    for (const item of remaining) await work(item);
  };
  await Promise.all(Array.from({ length: width }, lane));
}
