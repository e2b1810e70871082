import { numberAtom, type Literal } from "../../model/literal.ts";
import { inspect, types } from "./node-util.ts";

/** Far more than a comment could state. Past these a value is shown, and equals nothing. */
const MAX_DEPTH = 100;
const MAX_VALUES = 20_000;

const HOLE: Literal = { kind: "atom", text: "undefined", isHole: true };

/** Objects whose content is not in their keys. */
const OPAQUE = [
  types.isMap,
  types.isSet,
  types.isWeakMap,
  types.isWeakSet,
  types.isDate,
  types.isRegExp,
  types.isPromise,
  types.isNativeError,
  types.isBoxedPrimitive,
  types.isAnyArrayBuffer,
  types.isDataView,
];

/** A value as it is now, as plain data. */
export function snapshot(root: unknown): Literal {
  try {
    return copy(root, { ancestors: [], valuesLeft: MAX_VALUES });
    // eslint-disable-next-line no-restricted-syntax -- The example's getters and proxies may throw anything.
  } catch {
    return { kind: "other", text: inspect(root, { showProxy: true, customInspect: false }) };
  }
}

/** An object may have no `constructor`. */
export function classNameOf(object: { constructor?: { name?: string } }): string | undefined {
  return object.constructor?.name;
}

interface Traversal {
  ancestors: object[];
  valuesLeft: number;
}

function copy(value: unknown, traversal: Traversal): Literal {
  if (typeof value === "string") return { kind: "string", value };
  if (typeof value === "number") return numberAtom(value);
  if (typeof value === "bigint") return { kind: "atom", text: `${value}n` };
  if (typeof value === "boolean" || value === null || value === undefined) return { kind: "atom", text: String(value) };
  if (typeof value !== "object" || OPAQUE.some((is) => is(value))) return inspected(value);
  if (traversal.ancestors.includes(value)) return { kind: "other", text: "[Circular]" };

  traversal.ancestors.push(value);
  const isList = Array.isArray(value) || types.isTypedArray(value);
  const literal = isList ? copyList(value, traversal) : copyObject(value, traversal);
  traversal.ancestors.pop();
  return literal;
}

function copyList(list: ArrayLike<unknown>, traversal: Traversal): Literal {
  traversal.valuesLeft -= list.length;
  if (isPastLimits(traversal)) return inspected(list);
  // `Array.prototype` is itself an array, in every realm.
  const isPlain = Array.isArray(Reflect.getPrototypeOf(list));
  const type = isPlain ? {} : typeOf(list);
  const items = Array.from(list, (item, index) => (index in list ? copy(item, traversal) : HOLE));
  return { kind: "array", items, ...type };
}

function copyObject(object: object, traversal: Traversal): Literal {
  const keys = Object.keys(object);
  traversal.valuesLeft -= keys.length;
  if (isPastLimits(traversal)) return inspected(object);
  const prototype = Reflect.getPrototypeOf(object);
  const isPlain = prototype === null || Reflect.getPrototypeOf(prototype) === null;
  // An instance such as a URL has state but no keys, and must not equal `{}`.
  const hasHiddenState = !isPlain && keys.length === 0 && !inspect(object).endsWith("{}");
  if (hasHiddenState) return inspected(object);
  const type = isPlain ? {} : typeOf(object);
  return { kind: "object", entries: keys.map((key) => [key, copy(Reflect.get(object, key), traversal)]), ...type };
}

function isPastLimits({ ancestors, valuesLeft }: Traversal): boolean {
  // The last of the ancestors is the value itself.
  const depth = ancestors.length - 1;
  return valuesLeft < 0 || depth > MAX_DEPTH;
}

function typeOf(instance: object): { type: string } {
  return { type: classNameOf(instance) || "Object" };
}

function inspected(value: unknown): Literal {
  if (types.isNativeError(value)) return { kind: "other", text: `[${value.name}: ${value.message}]` };
  return { kind: "other", text: inspect(value, { breakLength: Infinity }) };
}

/** What Node prints, to a depth. An error's stack is left out, since no comment could state it. */
export function inspectWithoutStacks(value: unknown, depth: number): string {
  const text = inspect(value, { depth, maxArrayLength: MAX_VALUES, maxStringLength: null, colors: false });
  return text.replace(/\n[ \t]+(?:at .*?|\.\.\. \d+ lines matching .*?)(?=(?: \{|,)?$)/gm, "");
}

/** A string, or what an object's `toString()` gives, unless it is the one that all objects or lists have. */
export function ownTextOf(value: unknown): string | undefined {
  if (typeof value === "string") return value;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
  const method: unknown = Reflect.get(value, "toString");
  const text: unknown = typeof method === "function" ? Reflect.apply(method, value, []) : undefined;
  return typeof text === "string" && !/^\[object [^\]]*\]$/.test(text) ? text : undefined;
}
