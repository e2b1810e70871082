export type Getter = () => unknown;

const READ_ONLY: ProxyHandler<object> = {
  set: () => false,
  defineProperty: () => false,
  setPrototypeOf: (_target, prototype) => prototype === null,
  getPrototypeOf: () => null,
};

/** Named by its key, which a minifier leaves alone. `util.inspect` prints the name. */
const { Module } = { Module: class {} };

/** Stands in for a module namespace object. `members` is not asked until the namespace is used. */
export function createNamespace(members: () => Map<string, Getter>): object {
  // `util.inspect` looks behind a proxy.
  const target = Object.create({
    [Symbol.for("nodejs.util.inspect.custom")]: (): object =>
      Object.assign(Object.setPrototypeOf(new Module(), null) as object, {
        ...Object.fromEntries([...members()].map(([name, get]) => [name, get()])),
      }),
  }) as object;
  Object.defineProperty(target, Symbol.toStringTag, { value: "Module" });

  // A proxy may only report what its target bears out.
  const mirror = (name: string, value: unknown): boolean =>
    Reflect.defineProperty(target, name, { value, writable: true, enumerable: true });
  const lock = (): void => {
    for (const name of members().keys()) if (!Object.hasOwn(target, name)) mirror(name, undefined);
    Object.preventExtensions(Object.setPrototypeOf(target, null));
  };
  const has = (key: string | symbol): boolean =>
    typeof key === "string" ? members().has(key) : key === Symbol.toStringTag;

  return new Proxy(target, {
    ...READ_ONLY,
    get: (_target, key) => (typeof key === "string" ? members().get(key)?.() : has(key) ? "Module" : undefined),
    has: (_target, key) => has(key),
    deleteProperty: (_target, key) => !has(key),
    ownKeys: () => [...members().keys(), Symbol.toStringTag],
    getOwnPropertyDescriptor(_target, key) {
      if (typeof key === "string" && has(key)) mirror(key, members().get(key)!());
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
    isExtensible: () => (lock(), false),
    preventExtensions: () => (lock(), true),
  });
}

/**
 * A namespace of which the importer only reads `members`. It can still get out, as the `this` of a call, and then
 * `whole` loads the rest.
 */
export function createPartialNamespace(members: Map<string, Getter>, whole: () => object): object {
  return new Proxy(Object.create(null) as object, {
    ...READ_ONLY,
    get(_target, key) {
      const get = members.get(key as string);
      return get ? get() : (Reflect.get(whole(), key) as unknown);
    },
    has: (_target, key) => key in whole(),
    deleteProperty: (_target, key) => !(key in whole()),
    ownKeys: () => Reflect.ownKeys(whole()),
    getOwnPropertyDescriptor(_target, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(whole(), key);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
}
