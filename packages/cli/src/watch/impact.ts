import jsTokens from "js-tokens";
import { TYPESCRIPT_FILE, type ModuleFacts, type Parsers } from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { Dependencies } from "./dependencies.ts";

/** The exports of a file that may now differ. */
export type Taint = ReadonlySet<string> | "all";

/** What some changes to source can bear on. */
export interface Impact {
  files: Map<string, Taint>;
  /** Names that have become exports, or ceased to be, and so may be injected differently. */
  names: Set<string>;
  /** Global declarations changed, or an `export *`, whose names are not known here. */
  everything: boolean;
}

export function overlaps(taint: Taint | undefined, names: readonly string[] | undefined): boolean {
  return taint !== undefined && (taint === "all" || !names || names.some((name) => taint.has(name)));
}

/** Follows changes up through imports, name by name where the package has no side effects. */
export async function impactOf(
  changed: readonly string[],
  dependencies: Dependencies,
  project: Project,
  parsers: Parsers,
): Promise<Impact> {
  const { modules } = dependencies;
  const impact: Impact = { files: new Map(), names: new Set(), everything: false };
  for (const path of changed) {
    const [before, after] = [modules.get(path)?.text, project.documents.get(path).text];
    if (!TYPESCRIPT_FILE.test(path)) {
      if (before !== undefined) impact.files.set(path, "all");
      continue;
    }
    if (before !== undefined && before !== after && withoutComments(before) === withoutComments(after)) continue;
    const [old, now] = await Promise.all(
      [before ?? "export {}", after || "export {}"].map((text) => parsers.facts({ path, text })),
    );
    const [had, has] = [old!, now!].map(({ exports }) => exports.map(({ name }) => name));
    for (const name of [...had!, ...has!]) if (had!.includes(name) !== has!.includes(name)) impact.names.add(name);
    impact.everything ||= old!.ambient || now!.ambient || old!.stars.join() !== now!.stars.join();
    const byName = project.ownerOf(path).manifest.sideEffects === false && now!.stars.length + old!.stars.length === 0;
    impact.files.set(path, byName ? new Set([...had!, ...has!]) : "all");
  }

  const pending = [...impact.files.keys()];
  for (const path of pending) {
    for (const importer of dependencies.importersOf(path)) {
      const known = impact.files.get(importer);
      if (known === "all") continue;
      const { text, targets } = modules.get(importer)!;
      const taint = impact.files.get(path)!;
      const leadsThere = (specifier: string): boolean => targets.get(specifier)?.includes(path) ?? false;
      const passed =
        taint === "all" || !TYPESCRIPT_FILE.test(importer)
          ? "all"
          : passedOn(await parsers.facts({ path: importer, text }), taint, leadsThere);
      const merged = passed === "all" ? passed : new Set([...(known ?? []), ...passed]);
      if (merged !== "all" && merged.size === (known?.size ?? 0)) continue;
      impact.files.set(importer, merged);
      pending.push(importer);
    }
  }
  return impact;
}

/** The exports of an importer that a change to one of its imports reaches. */
function passedOn(
  { exports, imports, stars, ambient }: ModuleFacts,
  taint: ReadonlySet<string>,
  leadsThere: (specifier: string) => boolean,
): string[] | "all" {
  const uses = imports.some(
    ({ specifier, names }) => leadsThere(specifier) && overlaps(taint, names?.length ? names : undefined),
  );
  if (uses && ambient) return "all";
  const own = exports.filter(({ from }) =>
    from ? leadsThere(from.specifier) && (from.name === "*" || taint.has(from.name)) : uses,
  );
  return [...own.map(({ name }) => name), ...(stars.some(leadsThere) ? taint : [])];
}

/** The comments that instruct the compiler stay. */
function withoutComments(text: string): string {
  const tokens = Array.from(jsTokens(text), ({ type, value }) =>
    type.endsWith("Comment") && !/^\/\/\/|@jsx/.test(value) ? "" : value,
  );
  return tokens.join("");
}
