// `--help` loads this file and must start at once, so nothing here may load core.
import { LINT_LEVELS, LINT_RULES } from "../model/lint-rules.ts";

/** What an option takes. */
export interface ValueType {
  /** For `--help`; absent for a flag that takes no value. */
  placeholder?: string;
  /** Completes "must be ...". */
  expected: string;
  /** The flag may be given more than once. */
  repeats?: boolean;
  /** The flag may be given with no value, and is then `true`. */
  isOptional?: boolean;
  /** Its JSON schema. */
  schema: object;
  /** The value in its normal form, or `undefined` if it is not of this type. */
  normalize(value: unknown): unknown;
  /** Converts an argument of the command line, for a type whose values are not strings. */
  fromText?(text: string): unknown;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The `normalize` of a type whose valid values are in their normal form already. */
function keepIf(test: (value: unknown) => boolean): ValueType["normalize"] {
  return (value) => (test(value) ? value : undefined);
}

export const boolean: ValueType = {
  expected: "true or false",
  schema: { type: "boolean" },
  normalize: keepIf((value) => typeof value === "boolean"),
};

export function text(
  placeholder: string,
  expected: string = "a string that is not empty",
  pattern: RegExp = /./,
): ValueType {
  const normalize = keepIf((value) => typeof value === "string" && pattern.test(value));
  return { placeholder, expected, schema: { type: "string", pattern: pattern.source }, normalize };
}

export const isoTime: ValueType = text(
  "TIME",
  "an ISO time, as in 2014-10-06T12:00:00Z",
  /^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[-+][\d:]+)?)?$/,
);

export function integer(placeholder: string, minimum: number, maximum: number): ValueType {
  return {
    placeholder,
    expected: `a whole number from ${minimum} to ${maximum}`,
    schema: { type: "integer", minimum, maximum },
    normalize: keepIf(
      (value) => typeof value === "number" && Number.isInteger(value) && value >= minimum && value <= maximum,
    ),
    fromText: (word) => (/^\d+$/.test(word) ? Number(word) : word),
  };
}

export function oneOf(placeholder: string, choices: readonly string[]): ValueType {
  const normalize = keepIf((value) => choices.some((choice) => choice === value));
  return { placeholder, expected: `one of ${choices.join(", ")}`, schema: { enum: choices }, normalize };
}

/** A list. A single value is taken as a list of one. */
export function listOf(item: ValueType): ValueType {
  return {
    ...item,
    repeats: true,
    schema: { anyOf: [item.schema, { type: "array", items: item.schema }] },
    normalize(value) {
      const list = [value].flat();
      return list.every((each) => item.normalize(each) !== undefined) ? list : undefined;
    },
  };
}

/** A switch that may be given a value. */
export function optional(value: ValueType): ValueType {
  return {
    placeholder: `[${value.placeholder ?? ""}]`,
    expected: `true, false or ${value.expected}`,
    isOptional: true,
    schema: { anyOf: [boolean.schema, value.schema] },
    normalize: (given) => boolean.normalize(given) ?? value.normalize(given),
  };
}

/** Reads `i/n`, where `i` counts from 1. It gives `undefined` for anything else, or if `i` is more than `n`. */
export function parseShard(value: string): { index: number; count: number } | undefined {
  const match = /^([1-9]\d*)\/(\d+)$/.exec(value);
  if (!match) return undefined;
  const index = Number(match[1]);
  const count = Number(match[2]);
  return index <= count ? { index, count } : undefined;
}

export const shard: ValueType = {
  ...text("i/n", "i/n with i from 1 to n, as in 2/3"),
  normalize: keepIf((value) => parseShard(String(value)) !== undefined),
};

function isPathsBySubpath(value: unknown): boolean {
  if (!isRecord(value)) return false;
  return Object.entries(value).every(([subpath, path]) => /^\.($|\/)/.test(subpath) && typeof path === "string");
}

export const entry: ValueType = {
  expected: 'a path, or an object of paths by subpath, as in { ".": "src/main.ts", "./*": "src/*.ts" }',
  schema: {
    anyOf: [
      { type: "string" },
      { type: "object", propertyNames: { pattern: "^\\.($|/)" }, additionalProperties: { type: "string" } },
    ],
  },
  normalize: keepIf((value) => typeof value === "string" || isPathsBySubpath(value)),
};

const DOTTED_NAME = /^[A-Za-z_$][\w$]*(\.[A-Za-z_$][\w$]*)*$/;

export const constants: ValueType = {
  expected: 'an object of values by name, as in { "__DEV__": true, "import.meta.env.MODE": "test" }',
  schema: { type: "object", propertyNames: { pattern: DOTTED_NAME.source } },
  normalize: keepIf((value) => isRecord(value) && Object.keys(value).every((name) => DOTTED_NAME.test(name))),
};

function isLevelsByRule(value: unknown): boolean {
  if (!isRecord(value)) return false;
  return Object.entries(value).every(
    ([rule, level]) => Object.hasOwn(LINT_RULES, rule) && LINT_LEVELS.some((known) => known === level),
  );
}

export const lints: ValueType = {
  expected: `an object that sets ${LINT_LEVELS.join(", ")} for any of ${Object.keys(LINT_RULES).join(", ")}`,
  schema: {
    type: "object",
    additionalProperties: false,
    properties: Object.fromEntries(
      Object.entries(LINT_RULES).map(([rule, { level, summary }]) => [
        rule,
        { description: summary, enum: LINT_LEVELS, default: level },
      ]),
    ),
  },
  normalize: keepIf(isLevelsByRule),
};
