import { processExportsField, processImportsField } from "enhanced-resolve/lib/util/entrypoints.js";

export type SpecifierKind = "import" | "require";

/** The conditions that Node applies, besides `default`. */
export function nodeConditions(kind: SpecifierKind): string[] {
  return ["node", "node-addons", "module-sync", kind];
}

/** A field without the keys that map folders, which Node no longer reads, and the `null`s of lists, which it skips. */
export function asNodeReads(field: unknown): unknown {
  if (Array.isArray(field)) return field.filter((item) => item !== null).map(asNodeReads);
  if (typeof field !== "object" || field === null) return field;
  const entries = Object.entries(field).filter(([key]) => !key.endsWith("/"));
  return Object.fromEntries(entries.map(([key, value]) => [key, asNodeReads(value)]));
}

const readFields = new WeakMap<object, unknown>();

/** A field may have thousands of keys, and enhanced-resolve indexes each object once. */
function remembered(field: unknown): unknown {
  if (typeof field !== "object" || field === null) return field;
  if (!readFields.has(field)) readFields.set(field, asNodeReads(field));
  return readFields.get(field);
}

/**
 * What a map in the form of `exports` names for a subpath, or one in the form of `imports` for a `#` specifier. The
 * disk is not read, so the target may be a file that is yet to be built. A malformed map names nothing.
 */
export function targetFor(field: unknown, subpath: string, conditions: readonly string[]): string | undefined {
  if (!field) return undefined;
  const process = subpath.startsWith("#") ? processImportsField : processExportsField;
  let targets: string[];
  try {
    [targets] = process(remembered(field))(subpath, new Set(conditions));
  } catch (error) {
    // A malformed map gives a plain Error, or a TypeError if a target is of the wrong type.
    const isMalformed = error instanceof Error && ["Error", "TypeError"].includes(error.name);
    if (!isMalformed) throw error;
    return undefined;
  }
  // Node passes over the invalid targets of a list.
  return targets.find((target) => target.startsWith("./") || subpath.startsWith("#")) ?? targets[0];
}
