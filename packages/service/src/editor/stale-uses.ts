// Finds the examples that still use a name which the library has changed, as after a rename by TypeScript's own server.
import { digest } from "@tskeptic/core";
import type { Rename } from "../fixes/renames/history.ts";
import { historyOf } from "../fixes/renames/since-commit.ts";
import type { Place } from "../model/report.ts";
import type { Project } from "../project/project.ts";
import type { Desk } from "../service/desk.ts";
import { mendDocuments, type Mended } from "./mending.ts";
import { documentsWith } from "./references.ts";

export interface StaleRename extends Mended {
  from: string;
  to: string;
  /** The start of the declaration that has the new name. */
  place: Place;
}

export class StaleUses {
  /** By source file: the last answer for each of its renames, under a digest of all that the answer depends on. */
  readonly #known = new Map<string, Map<string, Mended>>();

  async find(path: string, desk: Desk): Promise<StaleRename[]> {
    const { project, run } = await desk.open([path]);
    const { renames } = await historyOf(project, await run.supply.of(project.ownerOf(path)));
    const known = new Map<string, Mended>();
    const stale: StaleRename[] = [];
    for (const rename of renames.filter(({ file, isSure }) => file === path && isSure)) {
      const { from, to } = rename;
      const paths = documentsWith(from, project);
      const key = digest([from, to, ...paths.flatMap((file) => [file, project.documents.get(file).text])]);
      const mended = this.#known.get(path)?.get(key) ?? (await follow(rename, paths, desk));
      known.set(key, mended);
      if (mended.edits.length > 0) stale.push({ ...mended, from, to, place: await placeOf(rename, project) });
    }
    this.#known.set(path, known);
    return stale;
  }
}

async function follow({ from, to }: Rename, paths: string[], desk: Desk): Promise<Mended> {
  if (paths.length === 0) return { edits: [], examples: 0 };
  return mendDocuments(paths, desk, ({ renames }) => renames?.from === from && renames.to === to);
}

async function placeOf(rename: Rename, { documents }: Project): Promise<Place> {
  const { offsetOf } = await import("../fixes/renames/compare.ts");
  const start = offsetOf(rename, documents.get(rename.file).text);
  return documents.placeOf({ file: rename.file, start, end: start });
}
