// The baseline knows an example by its code. Without this, a fix would leave an accepted example with no record.
import { baselinePath, changeBaseline, readBaseline, type Entry } from "../baseline/baseline-file.ts";
import { fileOf } from "../baseline/entries.ts";
import { idsOf } from "../baseline/pairing.ts";
import type { Project } from "../project/project.ts";
import type { Rounds } from "./rounds.ts";

/** Gives each mended example the record that it had, with the renames in it. Returns whether the file was written. */
export async function carryRecords({ found, applied }: Rounds, project: Project): Promise<boolean> {
  const newIds = new Map<string, string>();
  for (const [path, { before, after }] of found) {
    const [olds = [], news = []] = [before, after].map((examples) => {
      const ids = idsOf(examples);
      return examples.map((example) => ids.get(example));
    });
    for (const [index, id] of news.entries()) {
      if (id && id !== olds[index]) newIds.set(`${fileOf(path, project)} ${olds[index] ?? ""}`, id);
    }
  }
  const renames = new Map(applied.flatMap(({ remedy: { renames } }) => (renames ? [[renames.from, renames.to]] : [])));
  // A key ends in the token at fault, and a symbol in its name.
  const renamed = (texts: string[] | undefined): string[] | undefined =>
    texts?.map((text) => text.replace(/[\p{ID_Continue}$]+$/u, (word) => renames.get(word) ?? word));
  const carried = (entry: Entry): Entry => {
    const id = "id" in entry ? newIds.get(`${entry.file} ${entry.id}`) : undefined;
    if (!id || !("id" in entry)) return entry;
    return {
      ...entry,
      id,
      problems: renamed(entry.problems),
      excused: renamed(entry.excused),
      uses: renamed(entry.uses),
    };
  };

  const path = baselinePath(project);
  if (!readBaseline(path)?.entries.some((entry) => carried(entry) !== entry)) return false;
  await changeBaseline(path, (entries) => entries.map(carried));
  return true;
}
