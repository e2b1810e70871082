export type Table<Key extends PropertyKey, Value> = Partial<Record<Key, Value>>;

/**
 * Use this in place of a `Map` in code that runs at each use of an import. The realm bridge changes `Map.prototype`
 * for each job, and V8 then throws away the code that it had optimised for it.
 */
export function createTable<Key extends PropertyKey, Value>(): Table<Key, Value> {
  return Object.create(null) as Table<Key, Value>;
}
