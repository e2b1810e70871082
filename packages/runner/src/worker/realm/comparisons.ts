// Node's own comparisons read prototypes through references that nothing can replace, so no patch can answer for
// them. What they are to compare is adopted into the context first. They then run as they are, and as strictly.
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { RealmBridge } from "./bridge.ts";

type Jobs = JobHolder<{ readonly bridge: RealmBridge }>;

const { isMap, isSet, isProxy, isPromise } = builtin("node:util").types;
const { ownKeys, getOwnPropertyDescriptor } = Reflect;

const DEEP_ASSERTIONS = ["deepStrictEqual", "notDeepStrictEqual", "partialDeepStrictEqual"];

/** Visits each value that `object` holds, without running any of the job's code. */
function forEachChild(object: object, visit: (child: unknown) => void): void {
  if (ArrayBuffer.isView(object)) return;
  if (isMap(object)) {
    Map.prototype.forEach.call(object, (value, key) => {
      visit(key);
      visit(value);
    });
  } else if (isSet(object)) {
    Set.prototype.forEach.call(object, visit);
  }
  // Reading an error's `stack` can call the job's `Error.prepareStackTrace`.
  for (const key of ownKeys(object)) if (key !== "stack") visit(getOwnPropertyDescriptor(object, key)?.value);
}

/** Returns nothing for what is neither an array nor a plain object. */
function shallowCopy(object: { toString(): string }): object | undefined {
  if (Array.isArray(object)) return [...(object as unknown[])];
  return object.toString() === "[object Object]" ? { ...object } : undefined;
}

/** Adopts all that can be reached from `root`. Returns what to compare in its place. */
function adoptDeeply(root: unknown, bridge: RealmBridge): unknown {
  if (typeof root !== "object" || root === null) return root;
  const reached = new Set<object>([root]);
  const reach = (value: unknown): void => {
    if (typeof value === "object" && value !== null) reached.add(value);
  };
  for (const object of reached) {
    if (isProxy(object)) continue;
    const isLocked = !bridge.adopt(object);
    // Node freezes a few of its lists and tables, so a copy is compared.
    const copy = isLocked && object === root ? shallowCopy(root) : undefined;
    if (copy) return adoptDeeply(copy, bridge);
    forEachChild(object, reach);
  }
  return root;
}

/** Patches functions that compare their first two arguments. */
function bridgeDeepComparisons(owner: object, keys: string[], jobs: Jobs): void {
  intercept(owner, keys, (call, args) => {
    const { bridge } = jobs.current;
    // Until the bridge is widened, the job has been given none of Node's arrays or objects.
    if (!bridge.widened) return call();
    return call(args.map((arg, index) => (index < 2 ? adoptDeeply(arg, bridge) : arg)));
  });
}

/** Node tells an error class from a validating function by its descent from the host's `Error`, so it gets one such. */
function expectedInHost(expected: unknown, bridge: RealmBridge): unknown {
  const isErrorClass = typeof expected === "function" && expected.prototype instanceof Error;
  if (!isErrorClass) return adoptDeeply(expected, bridge);
  const errorClass = expected;
  return class extends Error {
    static override readonly name = errorClass.name;
    static override [Symbol.hasInstance](actual: unknown): boolean {
      return actual instanceof errorClass;
    }
  };
}

/** Wraps a function or a promise so that its error is adopted, since that is about to be compared with an object. */
function adoptingErrors(subject: unknown, isAsync: boolean, bridge: RealmBridge): unknown {
  const rethrow = (error: unknown): never => {
    adoptDeeply(error, bridge);
    throw error;
  };
  const follow = (result: unknown): unknown => (isAsync && isPromise(result) ? result.catch(rethrow) : result);
  if (typeof subject !== "function") return follow(subject);
  return () => {
    try {
      return follow((subject as () => unknown)());
    } catch (error) {
      return rethrow(error);
    }
  };
}

function bridgeErrorAssertions(owner: object, keys: string[], isAsync: boolean, jobs: Jobs): void {
  intercept(owner, keys, (call, args) => {
    if (args.length < 2) return call();
    const { bridge } = jobs.current;
    const [subject, expected, ...rest] = args;
    const compared = typeof expected === "object" ? adoptingErrors(subject, isAsync, bridge) : subject;
    return call([compared, expectedInHost(expected, bridge), ...rest]);
  });
}

/** Call it once. */
export function bridgeAssert(jobs: Jobs): void {
  const assert = builtin("node:assert");
  // Node 20 has no such class.
  const { Assert } = assert as { Assert?: { prototype: object } };
  for (const owner of [assert, assert.strict, Assert?.prototype ?? {}]) {
    bridgeDeepComparisons(owner, DEEP_ASSERTIONS, jobs);
    bridgeErrorAssertions(owner, ["throws", "doesNotThrow"], false, jobs);
    bridgeErrorAssertions(owner, ["rejects", "doesNotReject"], true, jobs);
  }
  // In strict mode, the loose names are aliases of the strict functions.
  const { deepStrictEqual, notDeepStrictEqual } = assert;
  Object.assign(assert.strict, { deepStrictEqual, notDeepStrictEqual });
  Object.assign(assert.strict, { deepEqual: deepStrictEqual, notDeepEqual: notDeepStrictEqual });
}

/** Call it once. */
export function bridgeUtil(jobs: Jobs): void {
  bridgeDeepComparisons(builtin("node:util"), ["isDeepStrictEqual"], jobs);
}
