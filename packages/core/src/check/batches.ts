/** The first batch is small, so that examples start to run at once; later ones are large, to save round trips. */
const FIRST_BATCH = 16;
const BATCH_GROWTH = 4;
const LARGEST_BATCH = 256;

export function* growingBatches<T>(items: readonly T[]): Generator<T[]> {
  let start = 0;
  let size = FIRST_BATCH;
  while (start < items.length) {
    yield items.slice(start, start + size);
    start += size;
    size = Math.min(size * BATCH_GROWTH, LARGEST_BATCH);
  }
}
