// Node's built-ins make their arrays, errors and promises from the host's `Array`, `Error` and `Promise`, and a
// context has its own. Values cross in too many ways to be converted as they do: results, throws, callbacks, events,
// getters. But there are only a few ways to ask where a value comes from. So values are left as they are, and each
// of those ways answers as if the two realms were one.
import { basicConstructors, otherConstructors, type ConstructorPair } from "./intrinsics.ts";
import type { ReflectionPatches, Twins } from "./reflection.ts";

const { get, set, getPrototypeOf, setPrototypeOf, ownKeys } = Reflect;
const hostObjectPrototype = Object.prototype;
const OBJECT_PROTOTYPE_KEY_COUNT = ownKeys(hostObjectPrototype).length;
/** Libraries tell a plain object by whether it has these very methods. */
const OBJECT_METHODS = ["toString", "valueOf", "hasOwnProperty"];

/** Makes one context and the host look like one realm, from `open` until `close`. */
export class RealmBridge {
  readonly twins: Twins = { toContext: new Map(), toHost: new Map() };
  readonly #global: typeof globalThis;
  readonly #contextObject: ObjectConstructor;
  readonly #reflection: ReflectionPatches;
  readonly #undo: (() => void)[] = [];
  #basic: ConstructorPair[] = [];
  #others: ConstructorPair[] = [];
  #widened = false;

  constructor(global: typeof globalThis, reflection: ReflectionPatches) {
    this.#global = global;
    this.#contextObject = global.Object;
    this.#reflection = reflection;
  }

  get widened(): boolean {
    return this.#widened;
  }

  /** Whether the job added to its `Object.prototype`. The host's can inherit from nothing, so it lacks the addition. */
  get jobExtendedObject(): boolean {
    return ownKeys(this.#contextObject.prototype).length > OBJECT_PROTOTYPE_KEY_COUNT;
  }

  /** Joins the basic intrinsics. Call it before any of the job's code runs. */
  open(): void {
    this.#reflection.patchHost();
    this.#basic = basicConstructors(this.#global);
    // These are looked up now, since the job may replace them.
    this.#others = otherConstructors(this.#global);
    this.#join(this.#basic);
    // Code may take these functions before it meets a value of Node's, so this patch cannot wait for `widen`.
    this.#reflection.patchGetPrototypeOf(this.#global);
  }

  /** Joins the remaining intrinsics, which most jobs never need. */
  widen(): void {
    if (this.#widened) return;
    this.#widened = true;
    this.#reflection.patchCodedErrors();
    this.#join(this.#others);
    this.#reflection.patchObject(this.#contextObject);
    for (const key of OBJECT_METHODS) this.#replace(hostObjectPrototype, key, get(this.#contextObject.prototype, key));
    for (const pair of [...this.#basic, ...this.#others]) this.#chainPrototypes(pair);
  }

  /** Really gives an object that Node made the context's prototype. Returns false if the object is locked. */
  adopt(value: object): boolean {
    const { toContext, toHost } = this.twins;
    if (toContext.has(value) || toHost.has(value)) return true;
    const twin = toContext.get(getPrototypeOf(value));
    return twin === undefined || this.#reparent(value, twin);
  }

  close(): void {
    for (const undo of this.#undo) undo();
    this.twins.toContext.clear();
    this.twins.toHost.clear();
  }

  #join(pairs: ConstructorPair[]): void {
    const { toContext, toHost } = this.twins;
    for (const { host, twin } of pairs) {
      toContext.set(host, twin).set(host.prototype, twin.prototype);
      toHost.set(twin, host).set(twin.prototype, host.prototype);
      this.#reflection.patchInstanceOf(twin);
      // `Iterator.prototype` guards its `constructor` with an accessor, which throws.
      if (host !== get(globalThis, "Iterator")) this.#replace(host.prototype, "constructor", twin);
    }
  }

  /** What a job adds to its `Array.prototype`, as a polyfill does, then shows on Node's arrays too. */
  #chainPrototypes({ host, twin }: ConstructorPair): void {
    // Node 20's Web Crypto knows an ArrayBuffer by its prototype chain, so that link runs the other way.
    if (host.prototype === ArrayBuffer.prototype) setPrototypeOf(twin.prototype, host.prototype);
    else if (getPrototypeOf(host.prototype) === hostObjectPrototype) this.#reparent(host.prototype, twin.prototype);
  }

  /** Sets an object's prototype until `close`. */
  #reparent(object: object, prototype: object): boolean {
    const before = getPrototypeOf(object);
    this.#undo.push(() => setPrototypeOf(object, before));
    return setPrototypeOf(object, prototype);
  }

  /** Sets a property until `close`. */
  #replace(object: object, key: string, value: unknown): void {
    const before: unknown = get(object, key);
    this.#undo.push(() => set(object, key, before));
    set(object, key, value);
  }
}
