import { inspect, types } from "node:util";
import { numberAtom, type Literal } from "../model/literal.ts";

/** Far more than a comment could state. Past these a value is shown, and equals nothing. */
const MAX_DEPTH = 100;
const MAX_VALUES = 20_000;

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
  let budget = MAX_VALUES;
  const ancestors: object[] = [];
  const visit = (value: unknown): Literal => {
    if (typeof value === "string") return { kind: "string", value };
    if (typeof value === "number") return numberAtom(value);
    if (typeof value === "bigint") return { kind: "atom", text: `${value}n` };
    if (typeof value === "boolean" || value === null || value === undefined)
      return { kind: "atom", text: String(value) };
    if (typeof value !== "object" || OPAQUE.some((is) => is(value))) return shown(value);
    if (ancestors.includes(value)) return { kind: "other", text: "[Circular]" };

    const isList = Array.isArray(value) || types.isTypedArray(value);
    const keys = isList ? [] : Object.keys(value);
    budget -= isList ? value.length : keys.length;
    const prototype = Object.getPrototypeOf(value) as object | null;
    const plain = isList ? Array.isArray(prototype) : prototype === null || Object.getPrototypeOf(prototype) === null;
    // An instance with no keys, such as a URL, keeps its state where `{}` cannot speak for it.
    if (
      budget < 0 ||
      ancestors.length > MAX_DEPTH ||
      (!isList && !plain && keys.length === 0 && !/\{\}$/.test(inspect(value)))
    )
      return shown(value);

    const type = plain ? {} : { type: value.constructor?.name || "Object" };
    ancestors.push(value);
    const literal: Literal = isList
      ? { kind: "array", items: Array.from(value as unknown[], visit), ...type }
      : { kind: "object", entries: keys.map((key) => [key, visit((value as Record<string, unknown>)[key])]), ...type };
    ancestors.pop();
    return literal;
  };
  try {
    return visit(root);
  } catch {
    // A getter or a proxy threw.
    return { kind: "other", text: inspect(root, { showProxy: true, customInspect: false }) };
  }
}

function shown(value: unknown): Literal {
  const text = types.isNativeError(value)
    ? `[${value.name}: ${value.message}]`
    : inspect(value, { breakLength: Infinity });
  return { kind: "other", text };
}
