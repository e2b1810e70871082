// Scopes are imitated by renaming, since only a statement at the top level can import, export or state a result.
import type { Node } from "../../syntax/tree.ts";
import type { Analysis, Occurrence } from "./analysis.ts";
import { insertAt, type Splice } from "./splice.ts";

export { suffixFor, withoutSuffixes } from "../../model/suffix.ts";

/** Adds a suffix to a name. Where the name is also a key or an export, as in `{ name }`, that one stays. */
export function renaming({ name, end, node }: Occurrence, suffix: string, { parents }: Analysis): Splice[] {
  const parent = parents.get(node);
  const holder = parent?.type === "AssignmentPattern" && parent.left === node ? parents.get(parent) : parent;
  if (holder?.type === "Property" && holder.shorthand) return [insertAt(end, `: ${name}${suffix}`)];
  if (parent?.type === "ImportSpecifier" && startsTogether(parent.imported, parent.local)) {
    return [insertAt(end, ` as ${name}${suffix}`)];
  }
  if (parent?.type === "ExportSpecifier" && startsTogether(parent.exported, parent.local)) {
    return [insertAt(end, `${suffix} as ${name}${suffix}`)];
  }
  return [insertAt(end, suffix)];
}

function startsTogether(a: Node, b: Node): boolean {
  return a.range[0] === b.range[0];
}
