import { availableParallelism } from "node:os";
import { extname } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Memo } from "../base/cache/memo.ts";
import type { Document } from "../model/document.ts";
import { languageNamed, type Language } from "../model/language.ts";
import { emptyExtraction, type Extraction } from "../model/example.ts";
import { mayHoldExamples } from "../extract/extract.ts";
import type { ModuleFacts } from "../model/module-facts.ts";
import type { Outline } from "../model/outline.ts";
import type { SyntaxService } from "./syntax.thread.ts";
import { perform, type Task } from "./tasks.ts";
import { Thread } from "../base/thread.ts";
import { distUrl } from "../base/built-files.ts";

/** The main thread also serves the compiler and the runner, so it parses for this long at a time. */
const SLICE_MS = 8;
/** A thread takes about half this to load the parsers and warm up. */
const WORTH_A_THREAD_MS = 1200;
const MAX_THREADS = 3;
const BATCH = 32;

interface Queued {
  task: Task;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** Does the syntax work: from the memo where it can, and on other cores too once the backlog pays for them. */
export class Parsers {
  readonly memo: Memo;
  readonly #threads: Thread<SyntaxService>[] = [];
  readonly #idle: Thread<SyntaxService>[] = [];
  #queue: Queued[] = [];
  #taken = 0;
  #draining = false;

  constructor(memo: Memo = new Memo()) {
    this.memo = memo;
  }

  async extract(document: Document): Promise<Extraction> {
    if (!mayHoldExamples(document)) return emptyExtraction();
    return this.#ask([extname(document.path), document.unreadable ?? "", document.text], { kind: "extract", document });
  }

  outline(code: string, language: Language, bareValues: boolean): Promise<Outline> {
    return this.#ask([language, String(bareValues), code], { kind: "outline", code, language, bareValues });
  }

  facts({ path, text }: Document): Promise<ModuleFacts> {
    const language = languageNamed(extname(path).slice(1)) ?? "ts";
    return this.#ask([language, text], { kind: "facts", code: text, language });
  }

  /** Loads the parser ahead of need. */
  async preload(): Promise<void> {
    await perform({
      kind: "facts",
      code: 'import { a } from "a";\nexport const b = (c: number) => a(c);',
      language: "ts",
    });
  }

  async close(): Promise<void> {
    [this.#queue, this.#taken, this.#idle.length] = [[], 0, 0];
    await Promise.all(this.#threads.splice(0).map((thread) => thread.close()));
  }

  #ask<T>(key: string[], task: Task): Promise<T> {
    return this.memo.answer([task.kind, ...key], () => {
      return new Promise<T>((resolve, reject) => {
        this.#queue.push({ task, resolve, reject });
        if (!this.#draining) void this.#drain();
      });
    });
  }

  get #backlog(): number {
    return this.#queue.length - this.#taken;
  }

  async #drain(): Promise<void> {
    this.#draining = true;
    let [slices, done] = [0, 0];
    while ((await nextTurn(), this.#backlog > 0)) {
      // Counting slices leaves out the one long wait for a parser to load.
      const remaining = slices > 12 ? ((slices * SLICE_MS) / done) * this.#backlog : 0;
      if (
        remaining > WORTH_A_THREAD_MS * (this.#threads.length + 1) &&
        this.#threads.length < Math.min(MAX_THREADS, availableParallelism() - 1)
      ) {
        this.#threads.push(new Thread(distUrl("syntax.thread.js")));
        this.#idle.push(this.#threads.at(-1)!);
      }
      if (this.#backlog > BATCH * 4) for (const thread of this.#idle.splice(0)) void this.#feed(thread);
      for (const end = performance.now() + SLICE_MS; this.#backlog > 0 && performance.now() < end; done++) {
        const { task, resolve, reject } = this.#queue[this.#taken++]!;
        await perform(task).then(resolve, reject);
      }
      slices++;
    }
    [this.#queue, this.#taken, this.#draining] = [[], 0, false];
  }

  async #feed(thread: Thread<SyntaxService>): Promise<void> {
    // Two batches are in flight, so that the thread does not wait for the main one to end its slice.
    const lane = async (): Promise<void> => {
      while (this.#backlog > BATCH * 2) {
        const batch = this.#queue.slice(this.#taken, (this.#taken += BATCH));
        const results = thread.call(
          "performAll",
          batch.map(({ task }) => task),
        );
        await Promise.all(
          batch.map(({ resolve, reject }, index) => results.then((values) => resolve(values[index]), reject)),
        );
      }
    };
    await Promise.all([lane(), lane()]);
    if (this.#threads.includes(thread)) this.#idle.push(thread);
  }
}
