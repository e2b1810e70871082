// Node's built-ins make their arrays, errors and promises from the worker's `Array`, `Error` and `Promise`, and a
// context has its own. Values cross by too many roads to be caught on the way: results, throws, callbacks, events,
// getters. But there are only a few ways to ask where a value comes from. So values are left as they are, and each
// of those ways answers as if the two realms were one.
import { HOST_NARROW, HOST_WIDE, narrowConstructors, wideConstructors, type Constructor } from "./intrinsics.ts";
import {
  bridgeGetPrototypeOf,
  bridgeInstanceOf,
  bridgeObject,
  inward,
  outward,
  prepareCodedErrors,
  prepareHost,
} from "./observers.ts";

const { get, set, getPrototypeOf, setPrototypeOf, ownKeys } = Reflect;
const hostObjectPrototype = Object.prototype;
const OBJECT_KEYS = ownKeys(hostObjectPrototype).length;
/** Libraries tell a plain object by whether it has these very methods. */
const OBJECT_METHODS = ["toString", "valueOf", "hasOwnProperty"];

/** Joins one context to the worker's realm, until `close`. */
export class Seam {
  readonly #wide: Constructor[];
  readonly #undo: (() => void)[] = [];
  #widened = false;

  constructor(global: typeof globalThis) {
    prepareHost();
    this.#wide = wideConstructors(global);
    this.#join(HOST_NARROW, narrowConstructors(global));
    bridgeGetPrototypeOf(global);
  }

  get widened(): boolean {
    return this.#widened;
  }

  /** The worker's `Object.prototype` can inherit from nothing, so it lacks what a job adds to its own. */
  get extendsObject(): boolean {
    return ownKeys(inward.get(hostObjectPrototype)!).length > OBJECT_KEYS;
  }

  /** Joins the remaining intrinsics, which most jobs never need. */
  widen(): void {
    if (this.#widened) return;
    this.#widened = true;
    prepareCodedErrors();
    this.#join(HOST_WIDE, this.#wide);
    bridgeObject(inward.get(Object) as ObjectConstructor);
    for (const key of OBJECT_METHODS) this.#lend(hostObjectPrototype, key, get(inward.get(hostObjectPrototype)!, key));
    // What a job adds to its `Array.prototype`, as a polyfill does, then shows on Node's arrays too.
    for (const { prototype } of [...HOST_NARROW, ...HOST_WIDE]) {
      const twin = inward.get(prototype)!;
      // Node 20's Web Crypto knows an ArrayBuffer by its prototype chain, so that link runs the other way.
      if (prototype === ArrayBuffer.prototype) setPrototypeOf(twin, prototype);
      else if (getPrototypeOf(prototype) === hostObjectPrototype) this.#move(prototype, twin);
    }
  }

  /** Gives an object that Node made the context's prototype in earnest. Returns false if it is locked. */
  adopt(value: object): boolean {
    const twin = inward.has(value) || outward.has(value) ? undefined : inward.get(getPrototypeOf(value));
    return !twin || this.#move(value, twin);
  }

  close(): void {
    for (const undo of this.#undo) undo();
    inward.clear();
    outward.clear();
  }

  #move(object: object, prototype: object): boolean {
    const before = getPrototypeOf(object);
    this.#undo.push(() => setPrototypeOf(object, before));
    return setPrototypeOf(object, prototype);
  }

  #lend(prototype: object, key: string, value: unknown): void {
    const before: unknown = get(prototype, key);
    this.#undo.push(() => set(prototype, key, before));
    set(prototype, key, value);
  }

  #join(hosts: Constructor[], twins: Constructor[]): void {
    for (const [index, host] of hosts.entries()) {
      const twin = twins[index]!;
      inward.set(host, twin).set(host.prototype, twin.prototype);
      outward.set(twin, host).set(twin.prototype, host.prototype);
      bridgeInstanceOf(twin);
      // `Iterator.prototype` guards its `constructor` with an accessor, which throws.
      if (host !== get(globalThis, "Iterator")) this.#lend(host.prototype, "constructor", twin);
    }
  }
}
