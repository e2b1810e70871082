import { setImmediate as nextTurn } from "node:timers/promises";
import { boundNameTest, type AssemblyContext } from "../assemble/assembler.ts";
import { digest } from "../base/cache/digest.ts";
import type { Memo } from "../base/cache/memo.ts";
import { getOrCreate } from "../base/collections.ts";
import { Limiter } from "../base/scheduling.ts";
import { offsetIn } from "../base/text/excerpt.ts";
import type { Environment } from "../check/environment.ts";
import type { Library } from "../check/library.ts";
import type { Document } from "../model/document.ts";
import type { Example, Source } from "../model/example.ts";
import { COMPLETION_RULES } from "./all-rules.ts";
import type { Analyser } from "./code/analysis.ts";
import { Conventions } from "./library/conventions.ts";
import { PublicApi } from "./library/public-api.ts";
import { draftOf, type Draft } from "./reading/draft.ts";
import type { Reader, Assessment, Setting, Symptom } from "./reading/rule.ts";
import { templateFilesOf } from "../assemble/gather.ts";
import { uncheckedNames, type NameUse } from "./library-calls.ts";
import { announcesError } from "./rules/meant-errors.ts";
import type { Assumption } from "../model/assumption.ts";

/** With few at once, a draft's syntax trees are still at hand when it is assembled, and are freed soon after. */
const DRAFTS_AT_ONCE = 4;

export interface CompleterOptions {
  environment: Environment;
  library: Library;
  assembly: AssemblyContext;
  memo: Memo;
  /** All of the package's documents, so that no diagnosis depends on which are selected. */
  documents: () => readonly Document[];
}

/** Gives one package's failing examples what a reader would supply, and rules on the problems that are left. */
export class Completer {
  readonly #api: PublicApi;
  readonly #options: CompleterOptions;
  readonly #repaired = new Map<Example, Promise<Draft>>();
  readonly #conventions: Conventions;
  /** Of files, by path. */
  readonly #digests = new Map<string, string>();
  readonly #limiter = new Limiter(DRAFTS_AT_ONCE);
  #documentsDigest: string | undefined;
  /** It is kept, since Node resolves the specifier anew for each `import()`. */
  #analysing: Promise<typeof import("./code/analyser.ts")> | undefined;

  constructor(options: CompleterOptions) {
    const { environment, library } = options;
    this.#options = options;
    this.#conventions = new Conventions(options.documents());
    this.#api = new PublicApi(environment, library, [...this.#conventions.specifiers]);
  }

  complete(source: Source): Promise<Draft> {
    return this.#options.memo.answerAcrossRuns(
      () => this.#memoKeyOf(source),
      () => this.#limiter.run(() => this.#complete(source)),
    );
  }

  async assess(symptom: Symptom, draft: Draft, source: Source): Promise<Assessment> {
    const setting = this.#settingOf(source);
    for (const rule of COMPLETION_RULES) {
      const assessment = await rule.assess?.(symptom, draft, setting);
      if (assessment) return assessment;
    }
    return { is: "mistake" };
  }

  /** The names in an example that the compiler cannot vouch for. `assumed` is unset for one that passes. */
  uncheckedNames(source: Source, assumed: readonly Assumption[] | undefined, parses: boolean): NameUse[] {
    // Were its API to go, an example that passes would become a fragment, if it says that it has an error.
    const comments = source.example.code.text.match(/\/[/*].*/g) ?? [];
    if (!assumed && !comments.some(announcesError)) return [];
    const others = (assumed ?? []).flatMap(({ kind, name }) => (kind === "signature" && name ? name : []));
    return uncheckedNames(source, this.#api, { others, parses });
  }

  /** All that an example's draft depends on, beyond the library. */
  #memoKeyOf(source: Source): string[] {
    const { documents, assembly } = this.#options;
    this.#documentsDigest ??= digest(documents().map(({ path, text }) => digest([path, text])));
    // The document may be one that is not tested by default, and set-up and templates may stand in other files.
    const files = [source.path, ...templateFilesOf(source.path), ...(source.extraction.includedFiles ?? [])];
    const texts = files.map((path) => getOrCreate(this.#digests, path, () => digest([assembly.disk.read(path) ?? ""])));
    const setups = assembly.setups.map(({ code }) => code.text);
    return ["draft", this.#documentsDigest, source.path, String(source.example.offset), ...texts, ...setups];
  }

  #settingOf(source: Source): Setting {
    const { environment, assembly } = this.#options;
    const autoImport = environment.pkg.settings.autoImport !== false && !source.example.attributes.noPrelude;
    const isBound = boundNameTest(source, assembly);
    const hasDom =
      (environment.pkg.settings.environment ?? "node") !== "node" || source.example.attributes.dom === true;
    const { resolver } = environment;
    return { source, api: this.#api, resolver, checkJs: assembly.checkJs, hasDom, autoImport, isBound };
  }

  #readerOf(source: Source, analyser: Analyser): Reader {
    const { assembly } = this.#options;
    return {
      ...this.#settingOf(source),
      ...analyser,
      conventions: this.#conventions,
      outline: assembly.outline,
      repaired: (other) => getOrCreate(this.#repaired, other.example, () => this.#repair(other, analyser)),
      exampleAt: (path, offset) => this.#exampleAt(path, offset),
    };
  }

  async #complete(source: Source): Promise<Draft> {
    this.#analysing ??= import("./code/analyser.ts");
    const { createAnalyser } = await this.#analysing;
    // Otherwise thousands of drafts could follow each other, while the compiler and the workers wait to be served.
    await nextTurn();
    const reader = this.#readerOf(source, createAnalyser());
    const draft = structuredClone(await reader.repaired(source));
    for (const rule of COMPLETION_RULES) await rule.complete?.(draft, reader);
    return draft;
  }

  async #repair(source: Source, analyser: Analyser): Promise<Draft> {
    const reader = this.#readerOf(source, analyser);
    const draft = draftOf(source);
    // JavaScript may hold JSX under any label. Joined to TypeScript, it must say so.
    if (draft.language === "js" && /<\/|\/>/.test(draft.code.text)) draft.language = "jsx";
    for (const rule of COMPLETION_RULES) await rule.repair?.(draft, reader);
    return draft;
  }

  async #exampleAt(path: string, offset: number): Promise<Source | undefined> {
    const { disk, extract } = this.#options.assembly;
    const document = disk.document(path);
    if (!document) return undefined;
    const extraction = await extract(document);
    const example = extraction.examples.findLast((item) => item.offset <= offset);
    const isInside = example && offset < offsetIn(example.code, example.code.text.length);
    return isInside && !example.attributes.compileFail ? { path, extraction, example } : undefined;
  }
}
