// `--fix` for an editor: its edits are handed over, and no file is written.
import { diffLines } from "diff";
import type { Location } from "@tskeptic/core";
import { mendInMemory } from "../mend/rounds.ts";
import type { TextEdit } from "../model/report.ts";
import type { Remedy } from "../model/verdict.ts";
import type { Project } from "../project/project.ts";
import type { Desk } from "../service/desk.ts";

export interface Mended {
  edits: TextEdit[];
  /** How many examples they change. */
  examples: number;
}

export async function mendDocuments(
  paths: string[],
  desk: Desk,
  isWanted?: (remedy: Remedy) => boolean,
): Promise<Mended> {
  const { project } = await desk.open(paths);
  const { services, signal } = desk.setupFor(project);
  const { texts, found } = await mendInMemory(project, { services, signal }, isWanted);
  const changed = [...found.values()].flatMap(({ before, after }) =>
    before.filter(({ example }, index) => example.code.text !== after[index]?.example.code.text),
  );
  return { edits: [...texts].flatMap(([path, text]) => editsTo(text, path, project)), examples: changed.length };
}

/** Whole lines, so that an editor keeps its cursor and its marks everywhere else. */
function editsTo(text: string, file: string, { documents }: Project): TextEdit[] {
  const edits: (Location & { text: string })[] = [];
  let at = 0;
  for (const { value, added, removed } of diffLines(documents.get(file).text, text)) {
    const end = added ? at : at + value.length;
    if (added || removed) {
      const edit = edits.at(-1)?.end === at ? edits.pop() : undefined;
      edits.push({ file, start: edit?.start ?? at, end, text: (edit?.text ?? "") + (added ? value : "") });
    }
    at = end;
  }
  return edits.map((edit) => ({ ...documents.placeOf(edit), text: edit.text }));
}
