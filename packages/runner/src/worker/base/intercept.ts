/** `call` goes on to the original method, with other arguments if it is given them. */
type Interceptor = (call: (args?: unknown[]) => unknown, args: unknown[], self: unknown) => unknown;

const { apply, defineProperty, deleteProperty, get, getOwnPropertyDescriptor } = Reflect;

function interceptMethod(owner: object, key: PropertyKey, interceptor: Interceptor): (() => void) | undefined {
  const method: unknown = get(owner, key);
  if (typeof method !== "function") return undefined;
  const before = getOwnPropertyDescriptor(owner, key);
  const value = new Proxy(method, {
    apply: (target, self, args: unknown[]) => interceptor((given = args) => apply(target, self, given), args, self),
  });
  defineProperty(owner, key, { value, writable: true, configurable: true, enumerable: before?.enumerable });
  return () => {
    // A job's own replacement is left in place, so that the comparison with the snapshot finds it.
    if (get(owner, key) !== value) return;
    if (before) defineProperty(owner, key, before);
    else deleteProperty(owner, key);
  };
}

/**
 * Puts `interceptor` in front of those of `owner`'s methods that exist. Each keeps its name, length and properties.
 * Returns a function that takes it away again.
 */
export function intercept(owner: object, keys: readonly PropertyKey[], interceptor: Interceptor): () => void {
  const removals = keys.map((key) => interceptMethod(owner, key, interceptor));
  return () => {
    for (const remove of removals) remove?.();
  };
}
