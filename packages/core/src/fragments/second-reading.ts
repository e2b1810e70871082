// The one way into the second reading. An example that fails is repaired, bound, checked again and assessed.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { AssemblyContext } from "../assemble/assembler.ts";
import { templateFilesOf } from "../assemble/gather.ts";
import { namesGivenTo, type GivenNames } from "../assemble/given-names.ts";
import { digest } from "../base/cache/digest.ts";
import type { Memo } from "../base/cache/memo.ts";
import { getOrCreate, oncePer } from "../base/collections.ts";
import { Limiter } from "../base/scheduling.ts";
import type { Environment } from "../check/environment.ts";
import type { Library } from "../check/library.ts";
import { DocsIndex } from "../docs-index/docs-index.ts";
import { PageKinds, type PageKind } from "../docs-index/page-kinds.ts";
import type { Document } from "../model/document.ts";
import type { Source } from "../model/example.ts";
import type { Invalid, Unit } from "../model/unit.ts";
import { specifiersIn } from "../project/resolve/import-graph.ts";
import { LibraryApi } from "../semantics/library-api.ts";
import type { Case, Symptom } from "./assess/assessment.ts";
import type { Diagnosis } from "./assess/diagnosis.ts";
import { completed, standInFor, type Draft, type Fault, type Setting, type Written } from "./draft.ts";
import { Rereading, type Tester, type Trial } from "./rereading.ts";
import { WatchedSymbols } from "./watched-symbols.ts";

/** With few at once, a draft's syntax trees are still at hand when it is assembled, and are freed soon after. */
const DRAFTS_AT_ONCE = 4;

const specifiersOf = oncePer(({ text }: Document) => [...new Set(specifiersIn(text))]);
const digestOf = oncePer(({ path, text }: Document) => digest([path, text]));

export interface SecondReadingOptions {
  environment: Environment;
  library: Library;
  assembly: AssemblyContext;
  assemble: (source: Source) => Promise<Unit | Invalid>;
  memo: Memo;
  /** All of the package's documents, so that no diagnosis depends on which are selected. */
  documents: readonly Document[];
  /** Every example has a DOM. */
  dom: boolean;
  signal: AbortSignal | undefined;
}

/** Gives one package's failing examples what a reader would supply, and diagnoses what is left. */
export class SecondReading {
  readonly api: LibraryApi;
  readonly symbols: WatchedSymbols;
  readonly #options: SecondReadingOptions;
  readonly #pageKinds: PageKinds;
  /** Of files, by path. */
  readonly #digests = new Map<string, string>();
  readonly #limiter = new Limiter(DRAFTS_AT_ONCE);
  #documentsDigest: string | undefined;
  /** It loads the parser, which a run that the cache answers never needs. */
  #drafting: Promise<{ draftOf: typeof import("./drafting.ts").draftOf; index: DocsIndex }> | undefined;

  constructor(options: SecondReadingOptions) {
    const { environment, library, memo, documents } = options;
    const { workspace } = environment.resolver;
    const specifiers = [...new Set(documents.flatMap(specifiersOf))];
    this.#options = options;
    this.api = new LibraryApi({ ...environment, checker: library, memo, specifiers });
    this.symbols = new WatchedSymbols(this.api);
    const { version } = this.api.subject.manifest;
    const major = typeof version === "string" ? parseInt(version) : undefined;
    const read = (path: string): string | undefined => workspace.disk.read(path);
    this.#pageKinds = new PageKinds({ root: workspace.root.directory, major, documents, read });
  }

  async diagnose<P extends Symptom>(source: Source, first: Trial<P>, tester: Tester<P>): Promise<Diagnosis<P>> {
    const assemble = async (completed: Source): Promise<Unit | undefined> => {
      const unit = await this.#options.assemble(completed);
      return "main" in unit ? unit : undefined;
    };
    const rereading = new Rereading(first, tester, { assemble, options: this.#options.environment.options });
    return { ...(await rereading.diagnose(this.#caseOf(source))), ...this.kindOfPage(source) };
  }

  /** Whether an example is about the past, or on a page that a tool wrote. That is a doubt about any mistake in it. */
  kindOfPage(source: Source): PageKind | undefined {
    return this.#pageKinds.of(source);
  }

  /** Completes an example as if other code were written in its place. It gives no Unit if that does not parse. */
  async complete(source: Source, written: Written): Promise<{ faults: Fault[]; unit?: Unit }> {
    const draft = await this.#limiter.run(() => this.#draft(this.#settingOf(source), written));
    const variant = digest([written.language, written.code.text]).slice(0, 12);
    const unit = draft.parses ? await this.#options.assemble(completed(source, draft, variant)) : undefined;
    return { faults: draft.faults, ...(unit && "main" in unit && { unit: { ...unit, runs: false } }) };
  }

  /**
   * The Unit that an editor asks about, even if the code is unfinished. Unless a reader's conventions are enough to
   * repair it, or with `asWritten`, it stays as it is, and only gets what it borrows.
   */
  async completeForEditor(source: Source, written: Written, asWritten: boolean = false): Promise<Unit | undefined> {
    const draftOf = (code: Written): Promise<Draft> =>
      this.#limiter.run(() => this.#draft(this.#settingOf(source), code));
    let draft = asWritten ? undefined : await draftOf(written);
    if (!draft?.parses || draft.faults.some(({ cause }) => cause === "syntax")) {
      const { free } = await this.#options.assembly.outline(written.code.text, written.language);
      draft = { ...(await draftOf(standInFor(written, free))), code: written.code, language: written.language };
    }
    const unit = await this.#options.assemble(completed(source, draft, "edited"));
    return "main" in unit ? unit : undefined;
  }

  /** The names that an example gets without declaring them. */
  namesGivenTo(source: Source): Promise<GivenNames> {
    return namesGivenTo(source, this.#options.assembly);
  }

  /** All that an example's draft depends on, beyond the library. It serves as part of a question for the cache. */
  keyOf(source: Source): string[] {
    const { documents, assembly } = this.#options;
    this.#documentsDigest ??= digest(documents.map(digestOf));
    // The document may be one that is not tested by default, and set-up and templates may stand in other files.
    const files = [source.path, ...templateFilesOf(source.path), ...(source.extraction.includedFiles ?? [])];
    const texts = files.map((path) => getOrCreate(this.#digests, path, () => digest([assembly.disk.read(path) ?? ""])));
    const setups = assembly.setups.map(({ code }) => code.text);
    return [this.#documentsDigest, source.path, String(source.example.offset), ...texts, ...setups];
  }

  #settingOf(source: Source): Setting {
    const { pkg, resolver } = this.#options.environment;
    const autoImport = pkg.settings.autoImport !== false && !source.example.attributes.noPrelude;
    return { source, pkg, api: this.api, resolver, autoImport };
  }

  async #caseOf(source: Source): Promise<Case> {
    const { environment, assembly, memo, dom } = this.#options;
    const { options } = environment;
    const { attributes } = source.example;
    const setting = this.#settingOf(source);
    const draft = await memo.answerAcrossRuns(
      () => ["draft", ...this.keyOf(source)],
      () => this.#limiter.run(() => this.#draft(setting, source.example)),
    );
    const jsxRuntime = `${typeof options.jsxImportSource === "string" ? options.jsxImportSource : "react"}/jsx-runtime`;
    return {
      ...setting,
      draft,
      checkJs: assembly.checkJs,
      hasDom: dom || attributes.dom === true,
      jsxRuntime,
      output: "",
    };
  }

  async #draft(setting: Setting, written: Written): Promise<Draft> {
    const { assembly, documents, signal } = this.#options;
    this.#drafting ??= import("./drafting.ts").then(({ draftOf, readBlock }) => {
      const isAboutPast = (source: Source): boolean => this.#pageKinds.pastOf(source) !== undefined;
      return { draftOf, index: new DocsIndex({ documents, extract: assembly.extract, read: readBlock, isAboutPast }) };
    });
    const { draftOf, index } = await this.#drafting;
    // Otherwise thousands of drafts could follow each other, while signals, the compiler and the workers wait.
    await nextTurn();
    signal?.throwIfAborted();
    const given = await this.namesGivenTo(setting.source);
    return draftOf({ ...setting, index, outline: assembly.outline, given }, written);
  }
}
