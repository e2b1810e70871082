import { createTable } from "../base/table.ts";

export type Getter = () => unknown;

const READ_ONLY: ProxyHandler<object> = {
  set: () => false,
  defineProperty: () => false,
  setPrototypeOf: (_target, prototype) => prototype === null,
  getPrototypeOf: () => null,
};

/** `util.inspect` prints this class's name. It is named by its key, which a bundler leaves alone. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Only its name is wanted.
const { Module } = { Module: class {} };

/** An object that `util.inspect` prints as it does a real namespace. */
function inspectable(members: Map<string, Getter>): object {
  const values = Object.fromEntries([...members].map(([name, get]) => [name, get()]));
  return Object.assign(Object.setPrototypeOf(new Module(), null) as object, values);
}

/** Stands in for a module namespace object. `members` is not called until the namespace is used. */
export function createNamespace(members: () => Map<string, Getter>): object {
  // `util.inspect` looks at a proxy's target, and not through its traps.
  const target = Object.create({ [Symbol.for("nodejs.util.inspect.custom")]: () => inspectable(members()) }) as object;
  Object.defineProperty(target, Symbol.toStringTag, { value: "Module" });

  // A proxy may call a property non-configurable, or itself non-extensible, only if its target is so too.
  function copyToTarget(name: string, value: unknown): void {
    Reflect.defineProperty(target, name, { value, writable: true, enumerable: true });
  }

  function lockTarget(): void {
    for (const name of members().keys()) if (!Object.hasOwn(target, name)) copyToTarget(name, undefined);
    Object.setPrototypeOf(target, null);
    Object.preventExtensions(target);
  }

  function has(key: string | symbol): boolean {
    return typeof key === "string" ? members().has(key) : key === Symbol.toStringTag;
  }

  return new Proxy(target, {
    ...READ_ONLY,
    get(_target, key) {
      if (typeof key === "string") return members().get(key)?.();
      return key === Symbol.toStringTag ? "Module" : undefined;
    },
    has: (_target, key) => has(key),
    deleteProperty: (_target, key) => !has(key),
    ownKeys: () => [...members().keys(), Symbol.toStringTag],
    getOwnPropertyDescriptor(_target, key) {
      if (typeof key === "string") {
        const get = members().get(key);
        if (get) copyToTarget(key, get());
      }
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
    isExtensible() {
      lockTarget();
      return false;
    },
    preventExtensions() {
      lockTarget();
      return true;
    },
  });
}

/**
 * A namespace of which the importer only reads `members`. It can still escape, as the `this` of a call. If any other
 * member is then asked for, `whole` loads the rest.
 */
export function createPartialNamespace(members: Map<string, Getter>, whole: () => object): object {
  const getters = createTable<string | symbol, Getter>();
  for (const [name, get] of members) getters[name] = get;
  return new Proxy(Object.create(null) as object, {
    ...READ_ONLY,
    get(_target, key) {
      const get = getters[key];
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
