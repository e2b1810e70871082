import { isHostIntrinsic } from "../realm/intrinsics.ts";

const { ownKeys, getOwnPropertyDescriptor, getPrototypeOf, isExtensible, get } = Reflect;
const { is } = Object;

/** Enough for `stream.Readable.prototype.pipe` and `util.inspect.defaultOptions.depth`, with a level to spare. */
const DEPTH = 4;

/** These change by themselves, or are made anew for each job. */
const VOLATILE_IN_PROCESS = new Set<PropertyKey>([
  ...["argv", "env", "exitCode", "stdin", "stdout", "stderr"],
  ...["moduleLoadList", "report", "allowedNodeEnvironmentFlags", "config", "ppid"],
]);

interface State {
  object: object;
  /** The accessors whose values count. */
  readable: PropertyKey[];
  facts: unknown[];
}

const isObject = (value: unknown): value is object => Object(value) === value;

function read(object: object, key: PropertyKey): unknown {
  try {
    return get(object, key);
  } catch {
    return undefined;
  }
}

const isVolatile = (object: object, key: PropertyKey): boolean =>
  object === process ? VOLATILE_IN_PROCESS.has(key) : key === "nodeTiming";

function steadyPart(object: object, key: PropertyKey, value: unknown): unknown {
  // Node wraps `chdir` itself when it loads its worker threads. A job's function would be of another realm.
  if (object === process && key === "chdir") return getPrototypeOf(Object(value));
  return isVolatile(object, key) ? undefined : value;
}

function factsOf(object: object, readable: PropertyKey[]): unknown[] {
  const facts: unknown[] = [getPrototypeOf(object), isExtensible(object)];
  for (const key of ownKeys(object)) {
    const { value, get, set, writable } = getOwnPropertyDescriptor(object, key)!;
    facts.push(key, get ?? steadyPart(object, key, value), set ?? writable);
  }
  for (const key of readable) facts.push(read(object, key));
  return facts;
}

/** A prototype's accessors need an instance, and a module hides those that warn of their own deprecation. */
function readableKeys(object: object): PropertyKey[] {
  if (typeof object !== "function" && Object.hasOwn(object, "constructor")) return [];
  return ownKeys(object).filter((key) => {
    const { get, set, enumerable } = getOwnPropertyDescriptor(object, key)!;
    if (!get || isVolatile(object, key)) return false;
    const matters = enumerable || (set !== undefined && typeof object === "function");
    // The first read may load the value. One that is new at every read is no state.
    return matters && Object.is(read(object, key), read(object, key));
  });
}

function isPlainFunction(value: object): boolean {
  if (typeof value !== "function") return false;
  const { prototype } = value as { prototype?: unknown };
  if (isObject(prototype))
    return ownKeys(value).length <= 3 && ownKeys(prototype).length <= 1 && /^[a-z_]/.test(value.name);
  return ownKeys(value).length <= 2;
}

/** How a built-in module or a web global stands, with all that hangs from it. */
export class Snapshot {
  readonly #states: State[] = [];

  constructor(root: unknown) {
    const depths = new Map<unknown, number>([[root, 0]]);
    for (const [object, depth] of depths) {
      if (!isObject(object) || isHostIntrinsic(object) || ArrayBuffer.isView(object)) continue;
      if (depth > 0 && isPlainFunction(object)) continue;
      const readable = readableKeys(object);
      const facts = factsOf(object, readable);
      this.#states.push({ object, readable, facts });
      if (depth === DEPTH) continue;
      for (const fact of facts) if (isObject(fact) && !depths.has(fact)) depths.set(fact, depth + 1);
    }
  }

  holds(): boolean {
    for (const { object, readable, facts } of this.#states) {
      const now = factsOf(object, readable);
      if (now.length !== facts.length) return false;
      for (let index = 0; index < now.length; index++) if (!is(now[index], facts[index])) return false;
    }
    return true;
  }
}
