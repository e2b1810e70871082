export interface Constructor {
  readonly prototype: object;
}

/** The language's constructors of what even `assert` and `console` hand out. */
const NARROW_NAMES = ["Object", "Function", "Promise", "Error", "TypeError", "RangeError", "SyntaxError"];

const WIDE_NAMES = [
  ...["Array", "Map", "Set", "WeakMap", "WeakSet", "WeakRef", "Date", "RegExp", "Iterator"],
  ...["AggregateError", "EvalError", "ReferenceError", "URIError", "SuppressedError"],
  ...["Boolean", "Number", "String", "BigInt", "ArrayBuffer", "SharedArrayBuffer", "DataView"],
  ...["Int8", "Uint8", "Uint8Clamped", "Int16", "Uint16", "Int32", "Uint32", "Float16", "Float32", "Float64"]
    .concat("BigInt64", "BigUint64")
    .map((element) => `${element}Array`),
].filter((name) => name in globalThis);

const { getPrototypeOf } = Object;
const pick = (global: object, names: string[]): Constructor[] =>
  names.map((name) => Reflect.get(global, name) as Constructor);

export const narrowConstructors = (global: typeof globalThis): Constructor[] => pick(global, NARROW_NAMES);

/** In the same order for every realm. The last is the parent of the typed arrays, which has no global. */
export const wideConstructors = (global: typeof globalThis): Constructor[] => [
  ...pick(global, WIDE_NAMES),
  getPrototypeOf(global.Uint8Array) as Constructor,
];

export const HOST_NARROW = narrowConstructors(globalThis);
export const HOST_WIDE = wideConstructors(globalThis);

const HOST = new Set<object>([globalThis, ...[...HOST_NARROW, ...HOST_WIDE].flatMap((made) => [made, made.prototype])]);

/** Whether this is one of the worker's own objects for which a context has its own. */
export const isHostIntrinsic = (value: object): boolean => HOST.has(value);
