// What a package.json lists. Which of it applies to a specifier is for `targetFor` to say.
import { isObject, type JsonObject } from "../../base/files/json.ts";

export function hasExports({ exports }: JsonObject): boolean {
  return exports !== undefined && exports !== null;
}

/** `exports` in its long form, with a key for each subpath. */
export function subpathsOf(field: unknown): JsonObject {
  if (field === undefined || field === null) return {};
  const isLongForm = isObject(field) && Object.keys(field).some((key) => /^[.#]/.test(key));
  return isLongForm ? field : { ".": field };
}

/** Every path in a field, with the keys that lead to it. */
export function allTargets(
  field: unknown,
  conditions: readonly string[] = [],
): { path: string; conditions: readonly string[] }[] {
  if (typeof field === "string") return [{ path: field, conditions }];
  if (Array.isArray(field)) return field.flatMap((item) => allTargets(item, conditions));
  if (!isObject(field)) return [];
  return Object.entries(field).flatMap(([key, value]) => allTargets(value, [...conditions, key]));
}
