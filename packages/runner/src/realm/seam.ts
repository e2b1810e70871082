// Node's built-ins make their arrays, errors and promises from the worker's `Array`, `Error` and `Promise`, and a
// context has its own. Values cross by too many roads to be caught on the way: results, throws, callbacks, events,
// getters. But there are only a few ways to ask where a value comes from. So values are left as they are, and each
// of those ways answers as if the two realms were one.
import { createRequire } from "node:module";
import { HOST_NARROW, HOST_WIDE, narrowConstructors, wideConstructors, type Constructor } from "./intrinsics.ts";

const { defineProperty, getPrototypeOf, setPrototypeOf, apply } = Reflect;
const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];
const hostObjectPrototype = Object.prototype;

/** Each of the worker's intrinsics to the running job's, and back. */
let inward = new Map<unknown, object>();
let outward = new Map<unknown, object>();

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

let hostPrepared = false;
let codedErrorsPrepared = false;

function prepareHost(): void {
  hostPrepared = true;
  for (const made of [...HOST_NARROW, ...HOST_WIDE]) defineProperty(made, Symbol.hasInstance, HAS_INSTANCE);
  defineProperty(hostObjectPrototype, "__proto__", PROTO);
  wrap(hostObjectPrototype, "isPrototypeOf", TESTS_PROTOTYPE);
}

/** The class of each `ERR_*` error has a getter that gives the worker's `TypeError`, say, as its `constructor`. */
function prepareCodedErrors(): void {
  codedErrorsPrepared = true;
  try {
    const { codes } = createRequire(__filename)("internal/errors") as { codes: Record<string, Constructor> };
    for (const made of Object.values(codes).flatMap((made) => [made, ...(Object.values(made) as Constructor[])])) {
      const base: unknown = made.prototype && Object.getOwnPropertyDescriptor(made.prototype, "constructor")?.get?.();
      if (base) defineProperty(made.prototype, "constructor", { get: () => toContext(base) });
    }
  } catch {
    // A Node that keeps them elsewhere differs in this alone; `instanceof` does not depend on it.
  }
}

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

/** Joins one context to the worker's realm, until `close`. */
export class Seam {
  readonly #wide: Constructor[];
  readonly #joined: Constructor[] = [];
  /** The prototypes that the worker's objects had before the job. */
  readonly #moved = new Map<object, object | null>();
  readonly #global: typeof globalThis;
  #widened = false;

  constructor(global: typeof globalThis) {
    if (!hostPrepared) prepareHost();
    this.#global = global;
    this.#wide = wideConstructors(global);
    this.#join(HOST_NARROW, narrowConstructors(global));
    // Code keeps these in variables of its own, so they cannot wait for `widen`.
    wrap(global.Object, "getPrototypeOf", READS_PROTOTYPE);
    wrap(global.Reflect, "getPrototypeOf", READS_PROTOTYPE);
  }

  get widened(): boolean {
    return this.#widened;
  }

  /** Joins the remaining intrinsics, which most jobs never need. */
  widen(): void {
    if (this.#widened) return;
    this.#widened = true;
    if (!codedErrorsPrepared) prepareCodedErrors();
    this.#join(HOST_WIDE, this.#wide);
    const object = inward.get(Object) as ObjectConstructor;
    defineProperty(object.prototype, "__proto__", PROTO);
    wrap(object.prototype, "isPrototypeOf", TESTS_PROTOTYPE);
    for (const key of ["freeze", "seal", "preventExtensions"] as const) wrap(object, key, LOCKS);
    // What a job adds to its `Array.prototype`, as a polyfill does, then shows on Node's arrays too.
    for (const { prototype } of this.#joined) {
      const twin = inward.get(prototype)!;
      // Node 20's Web Crypto knows an ArrayBuffer by its prototype chain, so that link runs the other way.
      if (prototype === ArrayBuffer.prototype) setPrototypeOf(twin, prototype);
      else if (getPrototypeOf(prototype) === hostObjectPrototype) this.#move(prototype, twin);
    }
  }

  /** Gives an object that Node made the context's prototype in earnest. Returns false if it is locked. */
  adopt(value: object): boolean {
    const twin = inward.has(value) ? undefined : inward.get(getPrototypeOf(value));
    return !twin || this.#move(value, twin);
  }

  /** Whether this is the context's `Error` or a class derived from it. */
  isErrorClass(value: unknown): value is Constructor & { name: string } {
    return typeof value === "function" && value.prototype instanceof this.#global.Error;
  }

  close(): void {
    for (const [object, prototype] of this.#moved) setPrototypeOf(object, prototype);
    for (const made of this.#joined) made.prototype.constructor = made as ObjectConstructor;
    inward = new Map();
    outward = new Map();
  }

  #move(object: object, prototype: object): boolean {
    this.#moved.set(object, getPrototypeOf(object));
    return setPrototypeOf(object, prototype);
  }

  #join(hosts: Constructor[], twins: Constructor[]): void {
    for (const [index, host] of hosts.entries()) {
      const twin = twins[index]!;
      inward.set(host, twin).set(host.prototype, twin.prototype);
      outward.set(twin, host).set(twin.prototype, host.prototype);
      defineProperty(twin, Symbol.hasInstance, HAS_INSTANCE);
      // `Iterator.prototype` guards its `constructor` with an accessor.
      if ((host as ObjectConstructor).name !== "Iterator") {
        host.prototype.constructor = twin as ObjectConstructor;
        this.#joined.push(host);
      }
    }
  }
}
