import { isObject } from "../../base/files/json.ts";

/** What a subpath or `#import` maps to: a path, a list, conditions, or `null`. Patterns are already filled in. */
export type Target = unknown;

/** `exports` in its long form, with a key for each subpath. */
export function subpathsOf(field: unknown): Record<string, Target> {
  if (field === undefined || field === null) return {};
  const isLongForm = isObject(field) && Object.keys(field).some((key) => /^[.#]/.test(key));
  return isLongForm ? field : { ".": field };
}

/** Looks a subpath up as Node does: an exact key, or else the pattern with the longest prefix. */
export function matchSubpath(field: unknown, subpath: string): Target {
  return matchKey(subpathsOf(field), subpath);
}

/** Looks a key up in a map whose keys may hold a `*`, as those of `exports` and of a tsconfig's `paths` do. */
export function matchKey(map: Record<string, Target>, key: string): Target {
  if (Object.hasOwn(map, key)) return map[key];
  const matches = Object.keys(map).flatMap((pattern) => {
    const star = starIn(pattern, key);
    return star === undefined ? [] : [{ pattern, star }];
  });
  const [best] = matches.sort((a, b) => bySpecificity(a.pattern, b.pattern));
  return best && fill(map[best.pattern], best.star);
}

function bySpecificity(a: string, b: string): number {
  return b.indexOf("*") - a.indexOf("*") || b.length - a.length;
}

/** What the `*` of a pattern stands for in `text`. */
function starIn(pattern: string, text: string): string | undefined {
  const [before, after] = pattern.split("*");
  if (before === undefined || after === undefined) return undefined;
  const matches = text.length >= pattern.length && text.startsWith(before) && text.endsWith(after);
  return matches ? text.slice(before.length, text.length - after.length) : undefined;
}

function fill(target: Target, star: string): Target {
  if (typeof target === "string") return target.replaceAll("*", () => star);
  if (Array.isArray(target)) return target.map((item) => fill(item, star));
  if (!isObject(target)) return target;
  return Object.fromEntries(Object.entries(target).map(([key, value]) => [key, fill(value, star)]));
}

/** The path that the conditions choose; `null` where the map hides it. */
export function selectTarget(target: Target, conditions: readonly string[]): string | null | undefined {
  if (typeof target === "string" || target === null) return target;
  const paths = choicesIn(target, conditions).map((choice) => selectTarget(choice, conditions));
  return paths.find((path) => path !== undefined);
}

function choicesIn(target: Target, conditions: readonly string[]): Target[] {
  if (Array.isArray(target)) return target;
  if (!isObject(target)) return [];
  const applying = Object.keys(target).filter((key) => key === "default" || conditions.includes(key));
  return applying.map((key) => target[key]);
}

/** Every path in a target, with the conditions that lead to it. */
export function allTargets(
  target: Target,
  conditions: readonly string[] = [],
): { path: string; conditions: readonly string[] }[] {
  if (typeof target === "string") return [{ path: target, conditions }];
  if (Array.isArray(target)) return target.flatMap((item) => allTargets(item, conditions));
  if (!isObject(target)) return [];
  return Object.entries(target).flatMap(([key, value]) => allTargets(value, [...conditions, key]));
}
