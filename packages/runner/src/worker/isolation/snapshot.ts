import { tryForeignCode } from "../base/try-foreign.ts";
import { isHostIntrinsic } from "../realm/intrinsics.ts";

/** A property's descriptor, whose parts are only ever compared. */
type Descriptor = Partial<Record<keyof PropertyDescriptor, unknown>>;

const descriptorOf: (object: object, key: PropertyKey) => Descriptor | undefined = Reflect.getOwnPropertyDescriptor;
const { ownKeys, getPrototypeOf, isExtensible, get } = Reflect;
const { is } = Object;

/** Enough for `stream.Readable.prototype.pipe` and `util.inspect.defaultOptions.depth`, with a level to spare. */
const DEPTH = 4;

/** These change by themselves, or are made anew for each job. */
const VOLATILE_IN_PROCESS = new Set<PropertyKey>([
  ...["argv", "env", "exitCode", "stdin", "stdout", "stderr"],
  ...["moduleLoadList", "report", "allowedNodeEnvironmentFlags", "config", "ppid"],
]);

interface ObjectState {
  object: object;
  /** The accessors whose values are part of the state. */
  accessors: PropertyKey[];
  /** All that is compared, in one flat list, since it is rebuilt after every job. */
  facts: unknown[];
}

const isObject = (value: unknown): value is object => Object(value) === value;

function readAccessor(object: object, key: PropertyKey): unknown {
  return tryForeignCode<unknown>(() => get(object, key), undefined);
}

function isVolatile(object: object, key: PropertyKey): boolean {
  return object === process ? VOLATILE_IN_PROCESS.has(key) : key === "nodeTiming";
}

/** As much of a property's value as stays the same unless a job changes it. */
function stablePart(object: object, key: PropertyKey, value: unknown): unknown {
  // Node wraps `chdir` itself when it loads its worker threads. A job's function would be of another realm.
  if (object === process && key === "chdir") return getPrototypeOf(Object(value) as object);
  return isVolatile(object, key) ? undefined : value;
}

function factsOf(object: object, accessors: PropertyKey[]): unknown[] {
  const facts: unknown[] = [getPrototypeOf(object), isExtensible(object)];
  for (const key of ownKeys(object)) {
    // A proxy can list a key for which it has no descriptor.
    const { value, get, set, writable } = descriptorOf(object, key) ?? {};
    facts.push(key, get ?? stablePart(object, key, value), set ?? writable);
  }
  for (const key of accessors) facts.push(readAccessor(object, key));
  return facts;
}

function isStateAccessor(object: object, key: PropertyKey): boolean {
  const { get, set, enumerable } = descriptorOf(object, key) ?? {};
  if (!get || isVolatile(object, key)) return false;
  // A module makes an accessor that warns of its own deprecation non-enumerable, and those must not be read.
  const isStaticSetting = set !== undefined && typeof object === "function";
  if (!enumerable && !isStaticSetting) return false;
  // A value that is new at every read is no state.
  return is(readAccessor(object, key), readAccessor(object, key));
}

function stateAccessors(object: object): PropertyKey[] {
  // A prototype's accessors need an instance.
  const isPrototype = typeof object !== "function" && Object.hasOwn(object, "constructor");
  return isPrototype ? [] : ownKeys(object).filter((key) => isStateAccessor(object, key));
}

/** Whether this is a function that is no class, and has only the properties that every function has. */
function isPlainFunction(value: object): boolean {
  if (typeof value !== "function") return false;
  const { prototype } = value as { prototype?: unknown };
  // Those are `length` and `name`, and for some `prototype`.
  if (!isObject(prototype)) return ownKeys(value).length <= 2;
  const hasMethods = ownKeys(prototype).length > 1;
  return ownKeys(value).length <= 3 && !hasMethods && /^[a-z_]/.test(value.name);
}

/** The state of a built-in module or a web global, and of the objects that can be reached from it. */
export class Snapshot {
  readonly #states: ObjectState[] = [];

  constructor(root: unknown) {
    const depths = new Map<unknown, number>([[root, 0]]);
    for (const [object, depth] of depths) {
      if (!isObject(object) || isHostIntrinsic(object) || ArrayBuffer.isView(object)) continue;
      if (depth > 0 && isPlainFunction(object)) continue;
      const accessors = stateAccessors(object);
      const facts = factsOf(object, accessors);
      this.#states.push({ object, accessors, facts });
      if (depth === DEPTH) continue;
      for (const fact of facts) if (isObject(fact) && !depths.has(fact)) depths.set(fact, depth + 1);
    }
  }

  isUnchanged(): boolean {
    for (const { object, accessors, facts } of this.#states) {
      const now = factsOf(object, accessors);
      if (now.length !== facts.length) return false;
      for (let index = 0; index < now.length; index++) if (!is(now[index], facts[index])) return false;
    }
    return true;
  }
}
