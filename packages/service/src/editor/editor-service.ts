// All that an editor asks of one project. Paths are absolute, and offsets are into the text that was last set.
import { mayHoldExamples, SOURCE_FILE } from "@tskeptic/core";
import type { Hover, Range, SignatureHelp, Spot } from "@tskeptic/core";
import type { Place, Report, Result, RunEvent, TextEdit } from "../model/report.ts";
import type { Flags } from "../options/options.ts";
import type { Desk, Opened } from "../service/desk.ts";
import { ProjectService, type RunOptions } from "../service/project-service.ts";
import { Background } from "./background.ts";
import { completionsAt, explainCompletion, type Offer } from "./completion.ts";
import { ask, cursorAt, examplesIn, isDocumentOf, type Cursor } from "./cursor.ts";
import { attributesFor, explainAttribute, fenceLineAt } from "./fence-line.ts";
import { listed, listExamples, type ListedExample } from "./listing.ts";
import { mendDocuments } from "./mending.ts";
import { referencesAt } from "./references.ts";
import { renameEditsAt, renameRangeAt } from "./rename.ts";
import { StaleUses, type StaleRename } from "./stale-uses.ts";

/** The protocol's `CompletionItemKind.Keyword`. */
const KEYWORD = 14;

export interface Tested {
  report: Report;
  /** All those of the documents that the report is about. */
  examples: ListedExample[];
}

interface CheckOptions {
  /** If it aborts before the call's turn comes, there is no answer. Work that has begun goes on, for the next call's sake. */
  outdated?: AbortSignal;
  withFixes?: boolean;
}

export class EditorService {
  /** Answers what follows a keystroke. */
  readonly #front: ProjectService;
  readonly #back: Background;
  readonly #staleUses = new StaleUses();
  /** Most edits are to such files, and cost nothing. */
  readonly #withoutExamples = new Set<string>();
  /** The files that were found to be no documents of the project, even after a new look at the disk. */
  readonly #leftOut = new Set<string>();
  #hasChanged = false;

  constructor(flags: Flags) {
    // To stop at the first failure would hide the others.
    const options = { ...flags, bail: false };
    this.#front = new ProjectService(options, {
      onFileChange: () => {
        this.#hasChanged = true;
      },
    });
    this.#back = new Background(options);
  }

  realPath(path: string): string {
    return this.#front.realPath(path);
  }

  setText(path: string, text: string | undefined): void {
    this.#front.setText(path, text);
    this.#back.setText(path, text);
    if (text === undefined || mayHoldExamples({ path, text })) this.#withoutExamples.delete(path);
    else this.#withoutExamples.add(path);
  }

  /** Tells of a file that has come, gone, or been written. */
  noteChange(path: string): void {
    this.#front.noteChange(path);
    this.#back.noteChange(path);
  }

  /** Whether a file that an answer depended on has changed on disk, since this was last asked. */
  async takeChanges(): Promise<boolean> {
    // Any call compares the files with what they were.
    if (this.#front.maybeChanged(() => true)) await this.#front.atDesk(() => Promise.resolve());
    const hasChanged = this.#hasChanged;
    this.#hasChanged = false;
    return hasChanged;
  }

  /** `undefined` for a file that has no examples, or that a plain run of the command would pass over. */
  diagnose(path: string, options: CheckOptions): Promise<Tested | undefined> {
    const check = async ({ run }: Opened): Promise<Tested> => {
      const report = await run.execute();
      return { report, examples: run.found.map(listed) };
    };
    return this.#inDocument(path, check, options);
  }

  /** Those of one document, or of all. */
  async examples(path?: string): Promise<ListedExample[]> {
    if (path) return (await this.#inDocument(path, (opened) => examplesIn(path, opened)))?.map(listed) ?? [];
    return this.#back.atDesk((desk) => {
      desk.reload();
      return listExamples(desk);
    });
  }

  hover(spot: Spot): Promise<Hover | undefined> {
    return this.#toAssist(spot.file, async (opened) => {
      const fence = await fenceLineAt(spot, opened);
      if (fence) return explainAttribute(fence);
      const cursor = await cursorAt(spot, opened);
      return cursor && hoverAt(cursor);
    });
  }

  complete(spot: Spot): Promise<Offer | undefined> {
    return this.#toAssist(spot.file, async (opened) => {
      const fence = await fenceLineAt(spot, opened);
      const cursor = fence ? undefined : await cursorAt(spot, opened);
      if (cursor) return completionsAt(cursor);
      const attributes = fence && attributesFor(fence);
      const entries = attributes?.help.map(({ word, meaning }) => ({ name: word, kind: KEYWORD, docs: meaning }));
      return attributes && entries && { entries, replaces: attributes.replaces };
    });
  }

  explain(spot: Spot, name: string): Promise<Hover | undefined> {
    return this.#atCursor(spot, (cursor) => explainCompletion(cursor, name));
  }

  signatureHelp(spot: Spot): Promise<SignatureHelp | undefined> {
    return this.#atCursor(spot, (cursor) =>
      ask(cursor, (assistant, { file, offset }) => assistant.signatureHelp(file, offset)),
    );
  }

  definitions(spot: Spot): Promise<Place[] | undefined> {
    return this.#atCursor(spot, (cursor) =>
      ask(cursor, async (assistant, { file, offset }, find) => {
        const found = (await assistant.definitions(file, offset)).flatMap(find);
        return found.map((at) => cursor.project.documents.placeOf(at));
      }),
    );
  }

  references(spot: Spot, withDeclarations: boolean): Promise<Place[] | undefined> {
    return this.#search(spot, (opened) => referencesAt(spot, withDeclarations, opened));
  }

  /** The name that `rename` would change. Without `fromDeclarations`, it must be in an example. */
  prepareRename(spot: Spot, fromDeclarations: boolean): Promise<Range | undefined> {
    return this.#front.atDesk(async (desk) =>
      renameRangeAt(spot, fromDeclarations, await desk.toAssist(await desk.open([spot.file]))),
    );
  }

  async rename(spot: Spot, to: string, fromDeclarations: boolean): Promise<TextEdit[] | undefined> {
    if (!fromDeclarations && !(await this.prepareRename(spot, false))) return undefined;
    return this.#search(spot, (opened) => renameEditsAt(spot, to, opened));
  }

  /** The edits that `--fix --no-run` would make for one document. */
  async fixAll(path: string): Promise<TextEdit[]> {
    if ((await this.examples(path)).length === 0) return [];
    return (await this.#front.atDesk((desk) => mendDocuments([path], desk))).edits;
  }

  /** What has been renamed in a source file, while examples still use the old name. */
  staleRenames(path: string, options: RunOptions = {}): Promise<StaleRename[]> {
    if (!SOURCE_FILE.test(path)) return Promise.resolve([]);
    return this.#back.atDesk((desk) => this.#staleUses.find(path, desk), options);
  }

  /** `examples` are given as the command's paths are. */
  async run(
    examples: readonly string[],
    { signal, onResult }: { signal?: AbortSignal | undefined; onResult: (result: Result) => void },
  ): Promise<Tested> {
    const onEvent = (event: RunEvent): void => (event.type === "result" ? onResult(event.result) : undefined);
    const paths = [...new Set(examples.map((example) => example.replace(/:\d+$/, "")))];
    // Both are asked for at once, so that they see the same texts.
    const [report, found] = await Promise.all([
      this.#back.run(examples, { signal, onEvent }),
      this.#back.atDesk((desk) => listExamples(desk, paths)),
    ]);
    return { report, examples: found };
  }

  async close(): Promise<void> {
    await Promise.all([this.#front.close(), this.#back.close()]);
  }

  #inDocument<T>(
    path: string,
    work: (opened: Opened, desk: Desk) => Promise<T>,
    { outdated, withFixes }: CheckOptions = {},
  ): Promise<T | undefined> {
    if (this.#withoutExamples.has(path)) return Promise.resolve(undefined);
    return this.#front.atDesk(async (desk) => {
      if (outdated?.aborted) return undefined;
      const open = (): Promise<Opened> => desk.open([path], { fixes: withFixes ? "offered" : "unwanted" });
      let opened = await open();
      if (!mayHoldExamples(opened.project.documents.get(path))) return undefined;
      if (!isDocumentOf(path, opened) && !this.#leftOut.has(path)) {
        desk.reload();
        opened = await open();
      }
      if (isDocumentOf(path, opened)) return work(opened, desk);
      this.#leftOut.add(path);
      return undefined;
    });
  }

  #toAssist<T>(path: string, work: (opened: Opened) => Promise<T>): Promise<T | undefined> {
    return this.#inDocument(path, async (opened, desk) => work(await desk.toAssist(opened)));
  }

  #atCursor<T>(spot: Spot, work: (cursor: Cursor) => Promise<T>): Promise<T | undefined> {
    return this.#toAssist(spot.file, async (opened) => {
      const cursor = await cursorAt(spot, opened);
      return cursor && work(cursor);
    });
  }

  #search<T>(spot: Spot, work: (opened: Opened) => Promise<T>): Promise<T> {
    return this.#front.atDesk(async (desk) => {
      // A page that nobody has told of must not be missed.
      desk.reload();
      return work(await desk.toAssist(await desk.open([spot.file])));
    });
  }
}

function hoverAt(cursor: Cursor): Promise<Hover | undefined> {
  return ask(cursor, async (assistant, { file, offset }, find) => {
    const hover = await assistant.hover(file, offset);
    const [at] = hover ? find({ ...hover, file }) : [];
    return hover && at && { ...hover, start: at.start, end: at.end };
  });
}
