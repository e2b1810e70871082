// What a package.json names for a subpath. The files need not exist, since the package may not be built.
import { join } from "node:path";
import { nodeConditions, targetFor, type SpecifierKind } from "@tskeptic/resolve";
import { getOrCreate } from "../../base/collections.ts";
import { stringsOf, type JsonObject } from "../../base/files/json.ts";
import { allTargets } from "../workspace/exports-map.ts";

const SOURCE_CONDITION = /(?:^|[/:_-])(?:source|src|typescript|ts)$/;

/** Absolute paths. */
export interface NamedFiles {
  /** What Node would load. A package of types alone names none. */
  code: string | undefined;
  types: string | undefined;
  /** What is under a condition such as `source`. */
  source: string[];
  /** The same module in other formats. Their names may lead to the source, but they never stand in for `code`. */
  otherFormats: string[];
  /** The paths are complete. Otherwise one may lack its extension, or name a folder. */
  isExact: boolean;
}

/** An `exports` or `imports` field, and what it is asked. */
interface MapLookup {
  field: unknown;
  subpath: string;
  kind: SpecifierKind;
  /** Those that apply besides Node's. */
  conditions: readonly string[];
}

const sourceConditions = new WeakMap<object, string[]>();

/** Remembered, or a field with thousands of subpaths would be searched once for each. */
function sourceConditionsIn(field: unknown): string[] {
  if (typeof field !== "object" || field === null) return [];
  return getOrCreate(sourceConditions, field, () => {
    const keys = new Set(allTargets(field).flatMap(({ conditions }) => conditions));
    return [...keys].filter((key) => !/^[.#]/.test(key) && SOURCE_CONDITION.test(key));
  });
}

/** By `exports` or `imports`, in the package.json of `directory`. */
export function namedByMap(directory: string, { field, subpath, kind, conditions }: MapLookup): NamedFiles {
  const under = (keys: readonly string[]): string | undefined => {
    const target = targetFor(field, subpath, keys);
    return target?.startsWith("./") ? join(directory, target) : undefined;
  };
  const own = [...nodeConditions(kind), ...conditions];
  const other = [...nodeConditions(kind === "import" ? "require" : "import"), ...conditions];
  const meaningSource = sourceConditionsIn(field);
  /** What some keys select that would not be selected without them. */
  const onlyUnder = (keys: string[], rest: string[]): string | undefined => {
    const path = keys.length > 0 ? under([...keys, ...rest]) : undefined;
    return path === under(rest) ? undefined : path;
  };
  return {
    code: under(own),
    types: onlyUnder(["types"], own),
    source: stringsOf([onlyUnder(meaningSource, own), onlyUnder(meaningSource, [])]),
    otherFormats: stringsOf([under(other), onlyUnder(["types"], [])]),
    isExact: true,
  };
}

/** With no `exports`. `path` is the package's folder or a path in it, and `manifest` the package.json there, if any. */
export function namedByMain(path: string, manifest: JsonObject, isRoot: boolean): NamedFiles {
  const named = (...values: unknown[]): string[] =>
    stringsOf(values).flatMap((value) => (value === "" ? [] : join(path, value)));
  const [types] = named(manifest.types, manifest.typings);
  const [code = isRoot ? join(path, "index.js") : path] = named(manifest.main);
  return { code, types, source: [], otherFormats: named(manifest.module), isExact: false };
}
