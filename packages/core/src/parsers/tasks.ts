import { parseDocument } from "../extract/extract.ts";
import type { Document } from "../model/document.ts";
import type { Language } from "../model/language.ts";

/** Parsing to be done. Each task is a pure function of plain data, so it can be cached, and done on any thread. */
export type ParseTask =
  | { kind: "extract"; document: Document }
  | { kind: "outline"; code: string; language: Language; bareValues: boolean; evaluateValues?: boolean }
  | { kind: "facts" | "loading"; code: string; language: Language };

// These load TypeScript's parser, which a run that the cache answers never needs. They are kept, since Node resolves
// the specifier anew for each `import()`.
let outlining: typeof import("../outline/outline-code.ts") | undefined;
let factFinding: typeof import("../syntax/module-facts.ts") | undefined;

export async function performTask(task: ParseTask): Promise<unknown> {
  switch (task.kind) {
    case "extract":
      return parseDocument(task.document);
    case "outline":
      outlining ??= await import("../outline/outline-code.ts");
      return outlining.outline(task.code, task.language, task.bareValues, task.evaluateValues);
    case "facts":
      factFinding ??= await import("../syntax/module-facts.ts");
      return factFinding.moduleFacts(task.code, task.language);
    case "loading":
      return (await import("../outline/loading.ts")).loadingOf(task.code, task.language);
  }
}
