import { isIgnored } from "@tskeptic/core";
import type { Candidate } from "../project/candidate.ts";
import type { Desk } from "../service/desk.ts";
import { examplesIn } from "./cursor.ts";

export interface ListedExample {
  /** As in a report. */
  file: string;
  title: string;
  line: number;
  lastLine: number;
  isIgnored: boolean;
}

/** Without `paths`, those of the whole project. */
export async function listExamples(desk: Desk, paths?: string[]): Promise<ListedExample[]> {
  const opened = await desk.open(paths);
  const lists = await Promise.all([...opened.project.selected.keys()].map((path) => examplesIn(path, opened)));
  return lists.flat().map(listed);
}

export function listed({ file, example: { title, line, lastLine, attributes } }: Candidate): ListedExample {
  return { file, title, line, lastLine, isIgnored: isIgnored(attributes) };
}
