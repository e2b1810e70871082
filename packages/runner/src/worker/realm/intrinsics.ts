// An intrinsic is one of the language's own objects, such as `Array` or `Error.prototype`. Each realm has a set of
// them. The host is the worker's main realm, in which Node's built-ins live.

interface Constructor {
  readonly prototype: object;
}

/** One constructor, as the host has it and as a context does. */
export interface ConstructorPair {
  host: Constructor;
  twin: Constructor;
}

const { get, getPrototypeOf } = Reflect;

/** Even `assert` and `console` hand out instances of these. */
const BASIC_NAMES = ["Object", "Function", "Promise", "Error", "TypeError", "RangeError", "SyntaxError"];

const ELEMENT_TYPES = [
  ...["Int8", "Uint8", "Uint8Clamped", "Int16", "Uint16", "Int32", "Uint32"],
  ...["Float16", "Float32", "Float64", "BigInt64", "BigUint64"],
];

const OTHER_NAMES = [
  ...["Array", "Map", "Set", "WeakMap", "WeakSet", "WeakRef", "Date", "RegExp", "Iterator"],
  ...["AggregateError", "EvalError", "ReferenceError", "URIError", "SuppressedError"],
  ...["Boolean", "Number", "String", "BigInt", "ArrayBuffer", "SharedArrayBuffer", "DataView"],
  ...ELEMENT_TYPES.map((element) => `${element}Array`),
  // The first two can be cloned, and a file's times are given as the last.
  ...["WebAssembly.Memory", "WebAssembly.Module", "Temporal.Instant"],
];

/** The value at a path from a global object, if this version of Node has one. */
function valueAt(global: object, keys: string[]): unknown {
  return keys.reduce((holder: unknown, key): unknown => holder && get(holder, key), global);
}

function inHost(name: string): { keys: string[]; host: Constructor }[] {
  const keys = name.split(".");
  const host = valueAt(globalThis, keys) as Constructor | undefined;
  return host ? [{ keys, host }] : [];
}

const BASIC = BASIC_NAMES.flatMap(inHost);
const OTHER = OTHER_NAMES.flatMap(inHost);

/** The parent of the typed arrays has no global. */
const typedArrayOf = (global: typeof globalThis): Constructor => getPrototypeOf(global.Uint8Array) as Constructor;
const HOST_TYPED_ARRAY = typedArrayOf(globalThis);

export function basicConstructors(global: typeof globalThis): ConstructorPair[] {
  return BASIC.map(({ keys, host }) => ({ host, twin: valueAt(global, keys) as Constructor }));
}

export function otherConstructors(global: typeof globalThis): ConstructorPair[] {
  const pairs = OTHER.map(({ keys, host }) => ({ host, twin: valueAt(global, keys) as Constructor }));
  pairs.push({ host: HOST_TYPED_ARRAY, twin: typedArrayOf(global) });
  return pairs;
}

export const HOST_CONSTRUCTORS = [...basicConstructors(globalThis), ...otherConstructors(globalThis)].map(
  ({ host }) => host,
);

const HOST_INTRINSICS = new Set<object>([globalThis, ...HOST_CONSTRUCTORS.flatMap((host) => [host, host.prototype])]);

/** Whether this is one of the host's objects of which a context has its own. */
export const isHostIntrinsic = (value: object): boolean => HOST_INTRINSICS.has(value);
