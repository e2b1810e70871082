import { isObject } from "../../base/files/json.ts";

/** What a subpath or `#import` maps to: a path, a list, conditions, or `null`. Patterns are already filled in. */
export type Target = unknown;

/** `exports` in its long form, with a key for each subpath. */
export function subpathsOf(field: unknown): Record<string, Target> {
  if (field === undefined || field === null) return {};
  return isObject(field) && Object.keys(field).some((key) => /^[.#]/.test(key)) ? field : { ".": field };
}

/** Looks a subpath up as Node does: an exact key, or else the pattern with the longest prefix. */
export function matchSubpath(field: unknown, subpath: string): Target {
  return matchKey(subpathsOf(field), subpath);
}

export function matchKey(map: Record<string, Target>, subpath: string): Target {
  if (Object.hasOwn(map, subpath)) return map[subpath];
  const [key] = Object.keys(map)
    .filter((pattern) => starIn(pattern, subpath) !== undefined)
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  return key === undefined ? undefined : fill(map[key], starIn(key, subpath)!);
}

/** What the `*` of a pattern stands for in `text`. */
export function starIn(pattern: string, text: string): string | undefined {
  const [before, after] = pattern.split("*");
  const matches =
    after !== undefined && text.length >= pattern.length && text.startsWith(before!) && text.endsWith(after);
  return matches ? text.slice(before!.length, text.length - after.length) : undefined;
}

function fill(target: Target, star: string): Target {
  if (typeof target === "string") return target.replaceAll("*", () => star);
  if (Array.isArray(target)) return target.map((item) => fill(item, star));
  return isObject(target)
    ? Object.fromEntries(Object.entries(target).map(([key, value]) => [key, fill(value, star)]))
    : target;
}

/** The path that the conditions choose; `null` where the map hides it. */
export function selectTarget(target: Target, conditions: readonly string[]): string | null | undefined {
  if (typeof target === "string" || target === null) return target;
  const choices = Array.isArray(target)
    ? target
    : Object.entries(isObject(target) ? target : {}).flatMap(([key, value]) =>
        key === "default" || conditions.includes(key) ? [value] : [],
      );
  return choices.map((choice) => selectTarget(choice, conditions)).find((path) => path !== undefined);
}

/** Every path in a target, with the conditions that lead to it. */
export function allTargets(
  target: Target,
  conditions: readonly string[] = [],
): { path: string; conditions: readonly string[] }[] {
  if (typeof target === "string") return [{ path: target, conditions }];
  if (Array.isArray(target)) return target.flatMap((item) => allTargets(item, conditions));
  return Object.entries(isObject(target) ? target : {}).flatMap(([key, value]) =>
    allTargets(value, [...conditions, key]),
  );
}
