import { offsetIn, pickLines, rangeIn, slice, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Range } from "../../base/text/lines.ts";
import type { Attributes } from "../../model/attributes.ts";
import { canBeContinued, type DocumentedSymbol, type Note } from "../../model/example.ts";
import { languageOfFile, type Language } from "../../model/language.ts";
import { mergeAttributes, parseInfo, type Info } from "../attributes.ts";
import type { Collector } from "../collector.ts";
import { fileNameIn } from "../file-name.ts";
import type { Block, Fence, FoundInclude } from "./block.ts";
import type { DocsSite, ShownFence } from "./docs-site.ts";
import { componentInFence, lookalikesInFence, lookalikesInText } from "./lookalikes.ts";
import { includesOf, showFence } from "./shown-fence.ts";

/** Where some Markdown stands: in a document of its own, or in a doc comment. */
export interface MarkdownContext {
  /** The language of a fence that names none. */
  language: Language;
  /** What front matter says of every example. */
  attributes?: Attributes;
  /** In a doc comment an unlabelled fence is an example, and the title is given rather than taken from headings. */
  comment?: { title: string; symbol: DocumentedSymbol | undefined };
  /** The docs sites whose syntax the text may use. */
  sites: readonly DocsSite[];
  /** Tells code that only shows a value, and so is no example. */
  isSample?: (code: string) => boolean;
}

const DIRECTIVE = /^\s*(?:doctest\s*:\s*(setup\b)?|(ts-docs-verifier:ignore))/;
const UNLABELLED_INCLUDE = "This block has no language, so what it includes is not tested. Label it `ts` or `js`.";

/** Decides what each block of some Markdown means, and tells the collector. */
export class BlockReader {
  readonly #source: Excerpt;
  readonly #context: MarkdownContext;
  readonly #collector: Collector;
  readonly #fences: ShownFence[] = [];
  /** By depth. A level that was skipped is a hole. */
  #headings: string[] = [];
  /** The `doctest:` comments that wait for their fence. */
  #directive: { attributes: Attributes; range: Range } | undefined;
  #hasWarnedOfComponent = false;

  constructor(source: Excerpt, context: MarkdownContext, collector: Collector) {
    this.#source = source;
    this.#context = context;
    this.#collector = collector;
  }

  read(blocks: readonly Block[]): void {
    const fences = blocks.filter((block) => block.kind === "fence");
    for (const block of blocks) {
      if (block.kind === "fence") this.#readFence(block, fences);
      else if (block.kind === "heading") this.#readHeading(block.depth, block.text);
      else if (block.kind === "comment") this.#readComment(block.range);
      else if (block.kind === "include") this.#readInclude(block.include);
      else if (block.kind === "untested") this.#skip(block.range, block.message);
      else this.#warnOfSkipped(lookalikesInText(this.#source, block.range));
    }
    this.#dropUnusedDirective();
  }

  #readHeading(depth: number, text: string): void {
    this.#headings = this.#headings.slice(0, depth - 1);
    this.#headings[depth - 1] = text.replace(/\s+/g, " ").trim();
    this.#collector.endSection();
    this.#dropUnusedDirective();
  }

  #readFence(fence: Fence, fences: readonly Fence[]): void {
    const written = { info: slice(this.#source, fence.info), code: fence.code };
    const { sites } = this.#context;
    const shown = showFence(written, { text: this.#source.text, fences, own: fence, earlier: this.#fences, sites });
    this.#fences.push(shown);
    this.#readCode(shown, fence);
  }

  /** An include on its own is read as a fence that holds only the directive. */
  #readInclude({ info, ...found }: FoundInclude): void {
    const range = { start: found.start, end: found.end };
    const code = slice(this.#source, range);
    const label = info ?? found.path.slice(found.path.lastIndexOf(".") + 1);
    const include = { ...found, ...rangeIn(this.#source, range) };
    const shown = { info: { text: label, runs: code.runs }, code, include };
    this.#readCode(shown, { kind: "fence", range, info: range, code });
  }

  #readCode(shown: ShownFence, fence: Fence): void {
    const { info: infoString, code, include } = shown;
    const info = parseInfo(infoString.text);
    const isLabelled = infoString.text.trim() !== "";
    const takesUnlabelled = this.#context.comment !== undefined || this.#directive !== undefined;
    const isOurs = isLabelled ? !info.foreign : takesUnlabelled;
    if (include && (include.isPage || !isOurs)) {
      this.#collector.addReference(include);
      this.#directive = undefined;
      return;
    }
    for (const complaint of info.complaints) {
      // In another language's fence, only a near miss of the language itself is our concern.
      const isFirstWord = infoString.text.slice(0, complaint.start).trim() === "";
      if (!isOurs && !isFirstWord) continue;
      this.#collector.complain(infoString, complaint);
    }

    const inherited = mergeAttributes(this.#documentAttributes(), this.#directive?.attributes ?? {});
    const attributes = mergeAttributes(inherited, info.attributes);
    const range = rangeIn(this.#source, fence.range);
    const name = attributes.file || attributes.ignore ? undefined : fileNameIn(infoString.text);
    if (name?.endsWith(".json")) this.#collector.addData({ offset: range.start, code, name, isTitled: true });
    if (attributes.isOutput) {
      const close = fence.close === undefined ? {} : { close: offsetIn(this.#source, fence.close) };
      this.#collector.addOutput({ text: code.text, open: range.start, ...close });
    } else if (attributes.file?.endsWith(".json")) {
      this.#collector.addData({ offset: range.start, code, name: attributes.file });
    } else if (isOurs && attributes.isTemplate) {
      this.#collector.addTemplate({ offset: range.start, code });
    } else if (isOurs && shown.skipped) {
      if (!attributes.ignore) this.#collector.lint("skipped-block", range, shown.skipped);
    } else if (isOurs) {
      if (!attributes.ignore) this.#warnOfSkipped(shown.warnings ?? []);
      this.#addExample(shown, fence, languageOf(info, attributes) ?? this.#context.language, attributes);
    } else if (!attributes.ignore) {
      const includesScript =
        !isLabelled && includesOf(shown, this.#context.sites).some(({ path }) => languageOfFile(path));
      if (includesScript) this.#collector.lint("skipped-block", range, UNLABELLED_INCLUDE);
      if (info.complaints.length === 0) this.#warnOfSkipped(lookalikesInFence(this.#source, fence));
      this.#warnOfComponent(fence);
      this.#dropUnusedDirective();
    }
    this.#directive = undefined;
  }

  #addExample(shown: ShownFence, fence: Fence, language: Language, attributes: Attributes): void {
    const { code, failure } = shown;
    const { comment, sites, isSample } = this.#context;
    const includes = includesOf(shown, sites);
    const mayBeSample = includes.length === 0 && Object.keys(attributes).length === 0;
    if (mayBeSample && isSample?.(code.text)) return;
    const naming = comment ?? { title: this.#headings.filter(Boolean).join(" > ") };
    const range = rangeIn(this.#source, fence.range);
    const written = includes.length > 0 || fence.code.text !== code.text ? fence.code : undefined;
    const fileName = fileNameIn(shown.info.text);
    this.#collector.addExample({ range, code, written, language, attributes, fileName, includes, failure, ...naming });
  }

  /** Under `continue` in front matter, the first example has nothing to follow on from, and begins the chain. */
  #documentAttributes(): Attributes {
    const { continues, ...others } = this.#context.attributes ?? {};
    const followsOn = continues && this.#collector.extraction.examples.some(canBeContinued);
    return followsOn ? { ...others, continues } : others;
  }

  /** A page that has one such block mostly has many, so only its first draws the warning. */
  #warnOfComponent(fence: Fence): void {
    const note = this.#hasWarnedOfComponent ? undefined : componentInFence(this.#source, fence);
    if (!note) return;
    this.#hasWarnedOfComponent = true;
    this.#warnOfSkipped([note]);
  }

  /** A directive that says `ignore` silences the warning. */
  #skip({ start }: Range, message: string): void {
    const { ignore } = { ...this.#context.attributes, ...this.#directive?.attributes };
    if (!ignore) this.#collector.lint("skipped-block", rangeIn(this.#source, { start, end: start }), message);
    this.#directive = undefined;
  }

  #readComment(range: Range): void {
    const match = DIRECTIVE.exec(this.#source.text.slice(range.start, range.end));
    if (!match) return;
    const [prefix, isSetup, isVerifierIgnore] = match;
    const rest = { start: range.start + prefix.length, end: range.end };
    if (isSetup) {
      this.#collector.addSetup({ offset: offsetIn(this.#source, rest.start), code: setupCode(this.#source, rest) });
      return;
    }
    const attributes: Attributes = isVerifierIgnore
      ? { ignore: true }
      : this.#collector.readAttributes(slice(this.#source, rest));
    this.#directive = {
      attributes: mergeAttributes(this.#directive?.attributes ?? {}, attributes),
      range: rangeIn(this.#source, range),
    };
  }

  #warnOfSkipped(notes: readonly Note[]): void {
    for (const note of notes) this.#collector.lint("skipped-block", note, note.message);
  }

  #dropUnusedDirective(): void {
    if (!this.#directive) return;
    const message = "No example follows this directive, so it has no effect.";
    this.#collector.lint("invalid-attribute", this.#directive.range, message);
    this.#directive = undefined;
  }
}

/** A file's name may narrow the label `ts` to `tsx`, `mts` or `cts`. Otherwise the label decides. */
function languageOf({ language: labelled }: Info, { file }: Attributes): Language | undefined {
  const named = file === undefined ? undefined : languageOfFile(file);
  const nameNarrowsLabel = labelled === "ts" && named?.includes("ts");
  return nameNarrowsLabel ? named : (labelled ?? named);
}

/** Set-up code, without the marks of the block quote that its comment may stand in. */
function setupCode(source: Excerpt, range: Range): Excerpt {
  const lineStart = source.text.lastIndexOf("\n", range.start - 1) + 1;
  const [quotes = ""] = /^(?:\s*>)+/.exec(source.text.slice(lineStart, range.start)) ?? [];
  const code = slice(source, range);
  return pickLines(code, linesOf(code.text), ({ text }, index) =>
    index > 0 && text.startsWith(quotes) ? quotes.length : 0,
  );
}
