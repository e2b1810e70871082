// The ways in which the language lets code ask which realm a value comes from, made to give the context as answer.
import { createRequire } from "node:module";
import { once } from "../isolation/once.ts";
import { HOST_NARROW, HOST_WIDE, type Constructor } from "./intrinsics.ts";

const { defineProperty, getPrototypeOf, setPrototypeOf, apply } = Reflect;
const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];
const hostObjectPrototype = Object.prototype;

/** Each of the worker's intrinsics to the running job's, and back. */
export const inward = new Map<unknown, object>();
export const outward = new Map<unknown, object>();

const toContext = (value: unknown): unknown => inward.get(value) ?? value;

/** `ArrayBuffer.prototype` inherits from its own twin, which is passed over. */
function prototypeFor(value: unknown, actual: unknown): unknown {
  const seen = toContext(actual);
  return seen === value ? toContext(hostObjectPrototype) : seen;
}

/** A subclass inherits this, has no twin, and so stays as strict as ever. */
const HAS_INSTANCE: PropertyDescriptor = {
  configurable: true,
  value(this: object, value: unknown): boolean {
    if (apply(ordinaryHasInstance, this, [value])) return true;
    const twin = outward.get(this) ?? inward.get(this);
    return twin !== undefined && apply(ordinaryHasInstance, twin, [value]);
  },
};

const PROTO: PropertyDescriptor = {
  get(this: unknown) {
    return prototypeFor(this, Object.getPrototypeOf(this));
  },
};

export const prepareHost = once(() => {
  for (const made of [...HOST_NARROW, ...HOST_WIDE]) defineProperty(made, Symbol.hasInstance, HAS_INSTANCE);
  defineProperty(hostObjectPrototype, "__proto__", PROTO);
  wrap(hostObjectPrototype, "isPrototypeOf", TESTS_PROTOTYPE);
});

/** The class of each `ERR_*` error has a getter that gives the worker's `TypeError`, say, as its `constructor`. */
export const prepareCodedErrors = once(() => {
  try {
    const { codes } = createRequire(__filename)("internal/errors") as { codes: Record<string, Constructor> };
    for (const made of Object.values(codes).flatMap((made) => [made, ...(Object.values(made) as Constructor[])])) {
      const base: unknown = made.prototype && Object.getOwnPropertyDescriptor(made.prototype, "constructor")?.get?.();
      if (base) defineProperty(made.prototype, "constructor", { get: () => toContext(base) });
    }
  } catch {
    // A Node that keeps them elsewhere differs in this alone; `instanceof` does not depend on it.
  }
});

function wrap<Holder extends object>(holder: Holder, key: keyof Holder, handler: ProxyHandler<() => unknown>): void {
  Reflect.set(holder, key, new Proxy(holder[key] as () => unknown, handler));
}

const READS_PROTOTYPE: ProxyHandler<() => unknown> = {
  apply: (native, self, args) => prototypeFor(args[0], apply(native, self, args)),
};

const TESTS_PROTOTYPE: ProxyHandler<() => unknown> = {
  apply: (native, self, args) =>
    apply(native, self, args) || (outward.has(self) && apply(native, outward.get(self), args)),
};

/** Once locked, a value could not be adopted for a comparison. */
const LOCKS: ProxyHandler<() => unknown> = {
  apply(native, self, args: unknown[]) {
    const [value] = args;
    const twin = typeof value === "object" && value !== null ? inward.get(getPrototypeOf(value)) : undefined;
    if (twin) setPrototypeOf(value as object, twin);
    return apply(native, self, args);
  },
};

export function bridgeInstanceOf(constructor: object): void {
  defineProperty(constructor, Symbol.hasInstance, HAS_INSTANCE);
}

/** Code keeps these in variables of its own, so they are bridged before any of it runs. */
export function bridgeGetPrototypeOf(global: typeof globalThis): void {
  wrap(global.Object, "getPrototypeOf", READS_PROTOTYPE);
  wrap(global.Reflect, "getPrototypeOf", READS_PROTOTYPE);
}

export function bridgeObject(object: ObjectConstructor): void {
  defineProperty(object.prototype, "__proto__", PROTO);
  wrap(object.prototype, "isPrototypeOf", TESTS_PROTOTYPE);
  for (const key of ["freeze", "seal", "preventExtensions"] as const) wrap(object, key, LOCKS);
}
