/** `call` goes on to the original, with other arguments if it is given them. */
export type Interceptor = (call: (args?: unknown[]) => unknown, args: unknown[], self: unknown) => unknown;

const { apply, defineProperty, deleteProperty, get, getOwnPropertyDescriptor } = Reflect;

/**
 * Puts `interceptor` in front of those of `holder`'s methods that exist. Each keeps its name, length and properties.
 * Returns a function that takes it away again.
 */
export function intercept(holder: object, keys: readonly string[], interceptor: Interceptor): () => void {
  const undo = keys.map((key) => {
    const method: unknown = get(holder, key);
    if (typeof method !== "function") return undefined;
    const before = getOwnPropertyDescriptor(holder, key);
    const value = new Proxy(method, {
      apply: (target, self, args: unknown[]) => interceptor((given = args) => apply(target, self, given), args, self),
    });
    defineProperty(holder, key, { value, writable: true, configurable: true, enumerable: before?.enumerable });
    return () => {
      // A job's own replacement stays, to be found by the check that follows.
      if (get(holder, key) !== value) return;
      if (before) defineProperty(holder, key, before);
      else deleteProperty(holder, key);
    };
  });
  return () => undo.forEach((restore) => restore?.());
}
