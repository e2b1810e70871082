import { extname } from "node:path";
import { Memo } from "../base/cache/memo.ts";
import { isFault } from "../compiler/is-fault.ts";
import { faultyExtraction, mayHoldExamples, withIncludes } from "../extract/extract.ts";
import { documentKindOf } from "../extract/kinds/kinds.ts";
import { checkPackageAttributes } from "../extract/package-attribute.ts";
import type { Document } from "../model/document.ts";
import { emptyExtraction, type Extraction } from "../model/example.ts";
import { languageOfFile, type Language } from "../model/language.ts";
import type { Loading } from "../model/loading.ts";
import type { ModuleFacts } from "../model/module-facts.ts";
import type { Outline } from "../model/outline.ts";
import { Disk } from "../project/workspace/disk.ts";
import type { Workspace } from "../project/workspace/workspace.ts";
import { TaskQueue } from "./task-queue.ts";
import { performTask, type ParseTask } from "./tasks.ts";

/** All parsing goes through here, to be answered from the memo where it can be, and queued where it cannot. */
export class Parsers {
  readonly memo: Memo;
  readonly #queue = new TaskQueue();

  constructor(memo: Memo = new Memo()) {
    this.memo = memo;
  }

  /**
   * Only the parse is remembered: included files are read each time, from within `workspace` if it is given. A fault of
   * ours gives one failing example, and is not remembered. `unsaved` is included in place of the file at its path.
   */
  async extract(document: Document, workspace?: Workspace, unsaved?: Document): Promise<Extraction> {
    const disk = unsaved ? new Disk(new Map([[unsaved.path, unsaved]])) : (workspace?.disk.fork() ?? new Disk());
    const parse = (page: Document): Promise<Extraction> => this.#parse(page);
    try {
      const extraction = await withIncludes(document, { disk, root: workspace?.root.directory, parse });
      return workspace ? checkPackageAttributes(document.path, extraction, workspace) : extraction;
    } catch (error) {
      if (!isFault(error)) throw error;
      return faultyExtraction(document, error);
    }
  }

  outline(code: string, language: Language, bareValues: boolean, evaluateValues: boolean = false): Promise<Outline> {
    const key = [language, String(bareValues), String(evaluateValues), code];
    return this.#ask(key, { kind: "outline", code, language, bareValues, evaluateValues });
  }

  facts({ path, text }: Document): Promise<ModuleFacts> {
    const language = languageOfFile(path) ?? "ts";
    return this.#ask([language, text], { kind: "facts", code: text, language });
  }

  /** It is `null` for a module that may call its own code or its imports as it loads. */
  loading({ path, text }: Document): Promise<Loading | null> {
    const language = languageOfFile(path) ?? "ts";
    return this.#ask([language, text], { kind: "loading", code: text, language });
  }

  /** Loads the parser ahead of need. */
  async preload(): Promise<void> {
    const code = 'import { a } from "a";\nexport const b = (c: number) => a(c);';
    await performTask({ kind: "facts", code, language: "ts" });
    await performTask({ kind: "outline", code, language: "ts", bareValues: false });
  }

  close(): Promise<void> {
    return this.#queue.close();
  }

  async #parse(document: Document): Promise<Extraction> {
    if (!mayHoldExamples(document)) return emptyExtraction();
    const { path, text, unreadable = "" } = document;
    return this.#ask([documentKindOf(path).name, extname(path), unreadable, text], { kind: "extract", document });
  }

  #ask<T>(key: string[], task: ParseTask): Promise<T> {
    return this.memo.answer([task.kind, ...key], () => this.#queue.add(task) as Promise<T>);
  }
}
