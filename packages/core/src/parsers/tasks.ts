import type { Document } from "../model/document.ts";
import type { Language } from "../model/language.ts";
import { extract } from "../extract/extract.ts";

/** Syntax work. Each task is a pure function of plain data, so it can be cached, and done on any thread. */
export type Task =
  | { kind: "extract"; document: Document }
  | { kind: "outline"; code: string; language: Language; bareValues: boolean }
  | { kind: "facts"; code: string; language: Language };

export async function perform(task: Task): Promise<unknown> {
  if (task.kind === "extract") return extract(task.document);
  const { outline, moduleFacts } = await import("./syntax.ts");
  return task.kind === "outline"
    ? outline(task.code, task.language, task.bareValues)
    : moduleFacts(task.code, task.language);
}
