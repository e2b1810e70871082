// The ways in which the language lets code ask which realm a value comes from, patched to answer with the context.
import { createRequire } from "node:module";
import type { JobHolder } from "../base/job-holder.ts";
import { once } from "../base/once.ts";
import { HOST_CONSTRUCTORS } from "./intrinsics.ts";

/** The intrinsics of the host and of one context that stand for each other. */
export interface Twins {
  readonly toContext: Map<unknown, object>;
  readonly toHost: Map<unknown, object>;
}

type Handler = ProxyHandler<(...args: unknown[]) => unknown>;
type Jobs = JobHolder<{ readonly bridge: { readonly twins: Twins } }>;

const { defineProperty, getPrototypeOf, setPrototypeOf, apply } = Reflect;
const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];
const hostObjectPrototype = Object.prototype;

function wrap<Owner extends object>(owner: Owner, key: keyof Owner, handler: Handler): void {
  Reflect.set(owner, key, new Proxy(owner[key] as () => unknown, handler));
}

function inContext(jobs: Jobs, value: unknown): unknown {
  return jobs.current.bridge.twins.toContext.get(value) ?? value;
}

/** The prototype to report for `value`, whose real one is `actual`. */
function reportedPrototype(jobs: Jobs, value: unknown, actual: unknown): unknown {
  const reported = inContext(jobs, actual);
  // A context's `ArrayBuffer.prototype` inherits from its own twin, which has to be passed over.
  return reported === value ? inContext(jobs, hostObjectPrototype) : reported;
}

/** A subclass inherits this method but has no twin, so its `instanceof` stays as strict as ever. */
function hasInstanceProperty(jobs: Jobs): PropertyDescriptor {
  return {
    configurable: true,
    value(this: object, value: unknown): boolean {
      if (apply(ordinaryHasInstance, this, [value])) return true;
      const { toHost, toContext } = jobs.current.bridge.twins;
      const twin = toHost.get(this) ?? toContext.get(this);
      return twin !== undefined && apply(ordinaryHasInstance, twin, [value]);
    },
  };
}

function protoProperty(jobs: Jobs): PropertyDescriptor {
  return {
    get(this: unknown) {
      return reportedPrototype(jobs, this, Object.getPrototypeOf(this));
    },
  };
}

function getPrototypeOfHandler(jobs: Jobs): Handler {
  return { apply: (native, self, args: unknown[]) => reportedPrototype(jobs, args[0], apply(native, self, args)) };
}

function isPrototypeOfHandler(jobs: Jobs): Handler {
  return {
    apply(native, self, args: unknown[]) {
      if (apply(native, self, args)) return true;
      const host = jobs.current.bridge.twins.toHost.get(self);
      return host !== undefined && apply(native, host, args);
    },
  };
}

/** Gives a value the context's prototype before it is locked, since afterwards a comparison could not adopt it. */
function lockHandler(jobs: Jobs): Handler {
  return {
    apply(native, self, args: unknown[]) {
      const [value] = args;
      if (typeof value === "object" && value !== null) {
        const twin = jobs.current.bridge.twins.toContext.get(getPrototypeOf(value));
        if (twin) setPrototypeOf(value, twin);
      }
      return apply(native, self, args);
    },
  };
}

/**
 * The classes of Node's `ERR_*` errors, which `--expose-internals` lets us load. On a Node that keeps them elsewhere
 * there are none, and only the `constructor` of such an error differs: `instanceof` does not depend on this.
 */
function codedErrorClasses(): object[] {
  try {
    const { codes = {} } = createRequire(process.execPath)("internal/errors") as { codes?: Record<string, object> };
    // A code that has several base classes has the others as properties.
    const candidates = Object.values(codes).flatMap((main) => [main, ...(Object.values(main) as unknown[])]);
    return candidates.filter((candidate) => typeof candidate === "function");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "MODULE_NOT_FOUND") return [];
    throw error;
  }
}

/** The class of each `ERR_*` error has a getter that gives the host's `TypeError`, say, as its `constructor`. */
function patchCodedErrors(jobs: Jobs): void {
  for (const errorClass of codedErrorClasses()) {
    const { prototype } = errorClass as { prototype?: object };
    if (!prototype) continue;
    const base: unknown = Object.getOwnPropertyDescriptor(prototype, "constructor")?.get?.();
    if (base) defineProperty(prototype, "constructor", { get: () => inContext(jobs, base) });
  }
}

export interface ReflectionPatches {
  /** Patches the host's intrinsics, unless that has been done. */
  patchHost(): void;
  /** Patches the classes of Node's own errors, unless that has been done. */
  patchCodedErrors(): void;
  patchInstanceOf(constructor: object): void;
  /** Patches `getPrototypeOf` and `isPrototypeOf`. */
  patchGetPrototypeOf(global: typeof globalThis): void;
  /** Patches `__proto__`, and the functions that lock an object. */
  patchObject(object: ObjectConstructor): void;
}

/** One set of patches serves the host and every context of a process. They answer from the current job's twins. */
export function createReflectionPatches(jobs: Jobs): ReflectionPatches {
  const hasInstance = hasInstanceProperty(jobs);
  const proto = protoProperty(jobs);
  const readsPrototype = getPrototypeOfHandler(jobs);
  const testsPrototype = isPrototypeOfHandler(jobs);
  const locks = lockHandler(jobs);

  function patchInstanceOf(constructor: object): void {
    defineProperty(constructor, Symbol.hasInstance, hasInstance);
  }

  return {
    patchHost: once(() => {
      for (const constructor of HOST_CONSTRUCTORS) patchInstanceOf(constructor);
      defineProperty(hostObjectPrototype, "__proto__", proto);
      wrap(hostObjectPrototype, "isPrototypeOf", testsPrototype);
    }),
    patchCodedErrors: once(() => patchCodedErrors(jobs)),
    patchInstanceOf,
    patchGetPrototypeOf(global) {
      wrap(global.Object, "getPrototypeOf", readsPrototype);
      wrap(global.Reflect, "getPrototypeOf", readsPrototype);
      wrap(global.Object.prototype, "isPrototypeOf", testsPrototype);
    },
    patchObject(object) {
      defineProperty(object.prototype, "__proto__", proto);
      for (const key of ["freeze", "seal", "preventExtensions"] as const) wrap(object, key, locks);
    },
  };
}
