// Node's own comparisons read prototypes through references that nothing can replace, so the seam cannot answer for
// them. What they are to compare is adopted into the context first. They then run as they are, and as strictly.
import { intercept } from "../isolation/intercept.ts";
import { builtin } from "../node.ts";
import type { Seam } from "./seam.ts";

const { isMap, isSet, isProxy, isPromise } = builtin("node:util").types;
const { ownKeys, getOwnPropertyDescriptor } = Reflect;

const DEEP = ["deepStrictEqual", "notDeepStrictEqual", "partialDeepStrictEqual"];

/** Adopts all that can be reached from `root` without running the job's code. Returns what to compare in its place. */
function adoptDeeply(root: unknown, seam: Seam): unknown {
  if (typeof root !== "object" || root === null) return root;
  const reached = new Set<object>([root]);
  const reach = (value: unknown): void => {
    if (typeof value === "object" && value !== null) reached.add(value);
  };
  for (const object of reached) {
    if (isProxy(object)) continue;
    if (!seam.adopt(object) && object === root && (Array.isArray(root) || root.toString() === "[object Object]")) {
      // Node freezes a few of its lists and tables.
      return adoptDeeply(Array.isArray(root) ? [...(root as unknown[])] : { ...root }, seam);
    }
    if (ArrayBuffer.isView(object)) continue;
    if (isMap(object)) Map.prototype.forEach.call(object, (value, key) => (reach(key), reach(value)));
    else if (isSet(object)) Set.prototype.forEach.call(object, reach);
    for (const key of ownKeys(object)) if (key !== "stack") reach(getOwnPropertyDescriptor(object, key)?.value);
  }
  return root;
}

function bridgeDeep(holder: object, keys: string[], seam: () => Seam): void {
  intercept(holder, keys, (call, args) =>
    seam().widened ? call(args.map((arg, index) => (index < 2 ? adoptDeeply(arg, seam()) : arg))) : call(),
  );
}

/** Node tells an error class from a validating function by its descent from the worker's `Error`. */
function expectation(expected: unknown, seam: Seam): unknown {
  if (typeof expected !== "function" || !(expected.prototype instanceof Error)) return adoptDeeply(expected, seam);
  return class extends Error {
    static override readonly name = (expected as { name: string }).name;
    static override [Symbol.hasInstance](actual: unknown): boolean {
      return actual instanceof (expected as ErrorConstructor);
    }
  };
}

/** Has what `subject` throws or rejects with adopted, for it is about to be compared with an object. */
function adoptingErrors(subject: unknown, async: boolean, seam: Seam): unknown {
  const rethrow = (error: unknown): never => {
    adoptDeeply(error, seam);
    throw error;
  };
  const follow = (result: unknown): unknown => (async && isPromise(result) ? result.catch(rethrow) : result);
  if (typeof subject !== "function") return follow(subject);
  return () => {
    try {
      return follow(subject());
    } catch (error) {
      return rethrow(error);
    }
  };
}

function bridgeErrors(holder: object, keys: string[], async: boolean, seam: () => Seam): void {
  intercept(holder, keys, (call, args) => {
    if (args.length < 2) return call();
    const [subject, expected, ...rest] = args;
    const compared = typeof expected === "object" ? adoptingErrors(subject, async, seam()) : subject;
    return call([compared, expectation(expected, seam()), ...rest]);
  });
}

export function bridgeAssert(assert: typeof import("node:assert"), seam: () => Seam): void {
  const { Assert } = assert as { Assert?: { prototype: object } };
  for (const holder of [assert, assert.strict, Assert?.prototype ?? {}]) {
    bridgeDeep(holder, DEEP, seam);
    bridgeErrors(holder, ["throws", "doesNotThrow"], false, seam);
    bridgeErrors(holder, ["rejects", "doesNotReject"], true, seam);
  }
  const { deepStrictEqual, notDeepStrictEqual } = assert;
  Object.assign(assert.strict, { deepStrictEqual, notDeepStrictEqual });
  Object.assign(assert.strict, { deepEqual: deepStrictEqual, notDeepEqual: notDeepStrictEqual });
}

export function bridgeUtil(util: object, seam: () => Seam): void {
  bridgeDeep(util, ["isDeepStrictEqual"], seam);
}

/** To a job, "this context" is its own. */
export function bridgeVm(vm: typeof import("node:vm"), global: () => object): void {
  type Options = import("node:vm").RunningScriptOptions;
  intercept(vm.Script.prototype, ["runInThisContext"], (_call, [options], script) =>
    (script as import("node:vm").Script).runInContext(global(), options as Options),
  );
  intercept(vm, ["compileFunction"], (call, [code, parameters, options]) =>
    call([code, parameters, { parsingContext: global(), ...(options as object) }]),
  );
}
