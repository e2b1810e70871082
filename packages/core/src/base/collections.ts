/** A `Map` or a `WeakMap`. */
interface AnyMap<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value that a map holds for a key. It is made and stored on the first call. */
export function getOrCreate<K, V>(map: AnyMap<K, V>, key: K, create: (key: K) => V): V {
  if (map.has(key)) return map.get(key) as V;
  const value = create(key);
  map.set(key, value);
  return value;
}

/** A function that works out its answer for each object once, and keeps it as long as the object lives. */
export function oncePer<K extends object, V>(work: (key: K) => V): (key: K) => V {
  const answers = new WeakMap<K, V>();
  return (key) => getOrCreate(answers, key, work);
}

/** A list that has a first item. */
export type NonEmpty<T> = [T, ...T[]];

/** The items, by the key that each has. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, NonEmpty<T>> {
  const groups = new Map<K, NonEmpty<T>>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The index of the last item whose key is at most `value`, or -1. The keys ascend. */
export function lastAtOrBefore<T>(items: readonly T[], value: number, key: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const item = items[middle];
    if (item !== undefined && key(item) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
