import { basename, dirname, join } from "node:path";
import { getOrCreate, type GitChange, type Parsers, type Workspace } from "@tskeptic/core";
import type { StagesByPackage } from "../session/stages-by-package.ts";

/** By path. An edited file whose old text is not known has no `oldText`. */
export type Changes = ReadonlyMap<string, GitChange>;

export interface ImpactTools {
  parsers: Parsers;
  supply: StagesByPackage;
}

type Disk = Workspace["disk"];

/** An accented letter may be one character or two. macOS takes either for a file's name, and git may report the other. */
export function normalForms(text: string): string[] {
  return [...new Set([text, text.normalize("NFC"), text.normalize("NFD")])];
}

/** A path with each name in the normal form that its folder lists it in. `known` keeps the answers. */
export function asListed(path: string, disk: Disk, known: Map<string, string>): string {
  if (normalForms(path).length === 1) return path;
  return getOrCreate(known, path, () => {
    const folder = asListed(dirname(path), disk, known);
    const forms = normalForms(basename(path));
    const listed = forms.length > 1 ? disk.list(folder) : [];
    return join(folder, forms.find((name) => listed.includes(name)) ?? basename(path));
  });
}

/** The changes, under the paths that their folders list. */
export function listedChanges(changes: Changes, disk: Disk): Changes {
  const known = new Map<string, string>();
  const entries = [...changes.values()].map((change): [string, GitChange] => {
    const path = asListed(change.path, disk, known);
    const wasMisspelt = change.kind === "deleted" && path !== change.path && disk.isFile(path);
    return [path, { ...change, path, kind: wasMisspelt ? "edited" : change.kind }];
  });
  return new Map(entries);
}
