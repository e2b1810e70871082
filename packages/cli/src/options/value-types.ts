import { LINT_LEVELS, LINT_RULES } from "../model/lint-rules.ts";

/** What an option takes. */
export interface ValueType {
  /** For `--help`; absent for a switch. */
  placeholder?: string;
  /** Completes "must be ...". */
  expected: string;
  /** The flag may be given more than once. */
  repeats?: boolean;
  schema: object;
  /** The value in its normal form, or `undefined` if it is not of this type. */
  accept(value: unknown): unknown;
  /** Reads a word of the command line. */
  fromText?(text: string): unknown;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function when(test: (value: unknown) => boolean): ValueType["accept"] {
  return (value) => (test(value) ? value : undefined);
}

export const toggle: ValueType = {
  expected: "true or false",
  schema: { type: "boolean" },
  accept: when((value) => typeof value === "boolean"),
};

export function text(
  placeholder: string,
  expected: string = "a string that is not empty",
  pattern: RegExp = /./,
): ValueType {
  const accept = when((value) => typeof value === "string" && pattern.test(value));
  return { placeholder, expected, schema: { type: "string", pattern: pattern.source }, accept };
}

export function whole(placeholder: string, minimum: number, maximum: number): ValueType {
  return {
    placeholder,
    expected: `a whole number from ${minimum} to ${maximum}`,
    schema: { type: "integer", minimum, maximum },
    accept: when(
      (value) => typeof value === "number" && Number.isInteger(value) && value >= minimum && value <= maximum,
    ),
    fromText: (word) => (/^\d+$/.test(word) ? Number(word) : word),
  };
}

export function oneOf(placeholder: string, choices: readonly string[]): ValueType {
  const accept = when((value) => choices.includes(value as string));
  return { placeholder, expected: `one of ${choices.join(", ")}`, schema: { enum: choices }, accept };
}

/** One value may stand for a list of one. */
export function listOf(item: ValueType): ValueType {
  return {
    ...item,
    repeats: true,
    schema: { anyOf: [item.schema, { type: "array", items: item.schema }] },
    accept: (value) => ([value].flat().every((each) => item.accept(each) !== undefined) ? [value].flat() : undefined),
  };
}

export const shard: ValueType = {
  ...text("i/n", "i/n with i from 1 to n, as in 2/3"),
  accept: when((value) => {
    const [, index, count] = /^([1-9]\d*)\/(\d+)$/.exec(String(value)) ?? [];
    return Number(index) <= Number(count);
  }),
};

export const entry: ValueType = {
  expected: 'a path, or an object of paths by subpath, as in { ".": "src/main.ts", "./*": "src/*.ts" }',
  schema: {
    anyOf: [
      { type: "string" },
      { type: "object", propertyNames: { pattern: "^\\.($|/)" }, additionalProperties: { type: "string" } },
    ],
  },
  accept: when(
    (value) =>
      typeof value === "string" ||
      (isRecord(value) &&
        Object.entries(value).every(([key, path]) => /^\.($|\/)/.test(key) && typeof path === "string")),
  ),
};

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
  accept: when(
    (value) =>
      isRecord(value) &&
      Object.entries(value).every(
        ([rule, level]) => Object.hasOwn(LINT_RULES, rule) && LINT_LEVELS.some((known) => known === level),
      ),
  ),
};
