import type { Block, Fence } from "./markdown/block.ts";
import { bracketDepth, MAX_BRACKET_DEPTH } from "./markdown/limits.ts";
import { EMPTY_EXCERPT, offsetIn, pick, pickLines, rangeIn, without, type Excerpt } from "../base/text/excerpt.ts";
import { LineIndex, linesOf, type Range } from "../base/text/lines.ts";
import { mergeAttributes, parseInfo, type Info } from "./attributes.ts";
import { languageNamed, type Language } from "../model/language.ts";
import { type Attributes } from "../model/attributes.ts";
import {
  emptyExtraction,
  type DocumentedSymbol,
  type Example,
  type Extraction,
  type Lint,
  type Note,
} from "../model/example.ts";
import { markedLines } from "./hidden-lines.ts";
import { lookalikesInFence, lookalikesInText } from "./lookalikes.ts";
import { readTwoslash } from "./twoslash.ts";

/** Where some Markdown stands: in a document of its own, or in a doc comment. */
export interface Context {
  /** The language of a fence that names none. */
  language: Language;
  /** In a doc comment an unlabelled fence counts, and headings name nothing. */
  comment?: { symbol?: DocumentedSymbol };
}

const DIRECTIVE = /^\s*(?:doctest\s*:\s*(setup\b)?|(ts-docs-verifier:ignore))/;

/** Gathers one document's Extraction from its Markdown blocks. */
export class Collector {
  readonly extraction: Extraction = emptyExtraction();
  readonly #lines: LineIndex;
  #headings: string[] = [];
  #everywhere: Attributes = {};
  /** Directives that wait for their fence. */
  #pending: { attributes: Attributes; range: Range } | undefined;
  /** The example that an `output` fence would belong to. */
  #latest: Example | undefined;

  constructor(documentText: string) {
    this.#lines = new LineIndex(documentText);
  }

  addBlocks(source: Excerpt, blocks: readonly Block[], context: Context): void {
    for (const block of blocks) {
      if (block.kind === "fence") this.#addFence(source, block, context);
      else if (block.kind === "comment") this.#addComment(source, block.range);
      else if (block.kind === "verbatim") this.#skip(lookalikesInText(source, block.range));
      else if (block.kind === "matter" && block.value === false) return;
      else if (block.kind === "matter") this.#addMatter(block.value, rangeIn(source, block.range));
      else if (block.kind === "heading") {
        this.#headings = this.#headings.slice(0, block.depth - 1);
        this.#headings[block.depth - 1] = block.text.replace(/\s+/g, " ").trim();
        this.#latest = undefined;
        this.#dropDirective();
      }
    }
    this.#dropDirective();
  }

  /** No `output` fence belongs to what was added so far. */
  endComment(): void {
    this.#latest = undefined;
  }

  /** `range` is in the document. */
  addExample(range: Range, code: Excerpt, attributes: Attributes, context: Context): void {
    const symbol = context.comment?.symbol;
    const title = context.comment ? (symbol?.path.join(".") ?? "") : this.#headings.filter(Boolean).join(" > ");
    const example = readTwoslash({
      ...this.#place(range),
      title,
      language: context.language,
      code: reveal(code),
      attributes,
      ...(symbol && { symbol }),
    });
    const opening = { start: range.start, end: range.start };
    const { codes, compileFail, shouldThrow } = example.attributes;
    if (code.text.trim() === "") this.lint("empty-block", opening, "This example is empty, so it tests nothing.");
    if (codes && !compileFail)
      this.lint("invalid-attribute", opening, `\`${codes[0]}\` has no effect without \`compile_fail\`.`);
    if (compileFail && shouldThrow) {
      example.invalid = {
        ...opening,
        message: "An example that must not compile cannot throw. Keep `compile_fail` or `should_throw`.",
      };
    }
    if (bracketDepth(code.text) > MAX_BRACKET_DEPTH) {
      example.invalid = {
        ...opening,
        message: `This example's brackets are nested deeper than the limit of ${MAX_BRACKET_DEPTH}.`,
      };
    }
    this.extraction.examples.push(example);
    this.#latest = example;
  }

  /** Stands for examples that could not be got at, so that they are not dropped in silence. */
  addFailure(invalid: Note): void {
    this.extraction.examples.push({
      ...this.#place(invalid),
      title: "",
      language: "ts",
      code: EMPTY_EXCERPT,
      attributes: {},
      invalid,
    });
  }

  #place({ start, end }: Range): Pick<Example, "offset" | "line" | "lastLine"> {
    return { offset: start, line: this.#lines.positionAt(start).line, lastLine: this.#lines.positionAt(end).line };
  }

  #addFence(source: Excerpt, fence: Fence, context: Context): void {
    const infoText = source.text.slice(fence.info.start, fence.info.end);
    const info = parseInfo(infoText);
    const labelled = infoText.trim() !== "";
    const counts = labelled ? !info.foreign : Boolean(context.comment ?? this.#pending);
    const attributes = [this.#pending?.attributes ?? {}, info.attributes].reduce(mergeAttributes, this.#everywhere);
    const range = rangeIn(source, fence.range);
    const support = { offset: range.start, code: fence.code };
    // Of another language's words, only a near miss of the language itself is our concern.
    this.#complain(
      source,
      fence.info.start,
      counts ? info.complaints : info.complaints.filter(({ start }) => infoText.slice(0, start).trim() === ""),
    );
    if (counts || attributes.isOutput || attributes.ignore) this.#pending = undefined;

    if (attributes.isOutput) return this.#addOutput(source, fence);
    if (attributes.file?.endsWith(".json")) {
      this.#pending = undefined;
      this.extraction.data.push({ ...support, name: attributes.file });
    } else if (counts && attributes.isTemplate) {
      this.extraction.templates.push({ ...support, code: reveal(fence.code) });
    } else if (counts) {
      return this.addExample(range, fence.code, attributes, {
        ...context,
        language: languageOf(info, attributes) ?? context.language,
      });
    } else if (!attributes.ignore && info.complaints.length === 0) {
      this.#skip(lookalikesInFence(source, fence));
    }
    this.#dropDirective();
  }

  #addOutput(source: Excerpt, { code, range, close }: Fence): void {
    const open = offsetIn(source, range.start);
    if (!this.#latest)
      return this.lint(
        "skipped-block",
        { start: open, end: open },
        "This `output` block follows no example, so it is not compared.",
      );
    this.#latest.output = { text: code.text, open, ...(close !== undefined && { close: offsetIn(source, close) }) };
    this.#latest = undefined;
  }

  #addComment(source: Excerpt, range: Range): void {
    const [directive, setup, verifier] = DIRECTIVE.exec(source.text.slice(range.start, range.end)) ?? [];
    if (directive === undefined) return;
    const start = range.start + directive.length;
    if (setup) {
      this.extraction.setups.push({
        offset: offsetIn(source, start),
        code: setupCode(source, { start, end: range.end }),
      });
      return;
    }
    const info = parseInfo(verifier ? "ignore" : source.text.slice(start, range.end), true);
    this.#complain(source, start, info.complaints);
    this.#pending = {
      attributes: mergeAttributes(this.#pending?.attributes ?? {}, info.attributes),
      range: rangeIn(source, range),
    };
  }

  #addMatter(value: unknown, range: Range): void {
    if (value === true) return;
    const info = parseInfo([value].flat().join(" "), true);
    for (const { message } of info.complaints) this.lint("invalid-attribute", range, message);
    this.#everywhere = info.attributes;
  }

  #skip(notes: readonly Note[]): void {
    for (const { message, ...range } of notes) this.lint("skipped-block", range, message);
  }

  #dropDirective(): void {
    if (this.#pending)
      this.lint("invalid-attribute", this.#pending.range, "No example follows this directive, so it has no effect.");
    this.#pending = undefined;
  }

  #complain(source: Excerpt, base: number, complaints: readonly Note[]): void {
    for (const { start, end, message } of complaints) {
      this.lint("invalid-attribute", rangeIn(source, { start: base + start, end: base + end }), message);
    }
  }

  lint(rule: Lint["rule"], range: Range, message: string): void {
    this.extraction.lints.push({ rule, ...range, message });
  }
}

function reveal(code: Excerpt): Excerpt {
  return without(
    code,
    markedLines(code.text).map(({ mark }) => mark),
  );
}

function languageOf(info: Info, { file }: Attributes): Language | undefined {
  const named = languageNamed(file?.split(".").at(-1) ?? "");
  return info.language === "ts" && named?.includes("ts") ? named : (info.language ?? named);
}

/** Set-up code, less the marks of the block quote that its comment may stand in. */
function setupCode(source: Excerpt, range: Range): Excerpt {
  const before = source.text.slice(source.text.lastIndexOf("\n", range.start - 1) + 1, range.start);
  const quotes = /^(?:\s*>)*/.exec(before)![0];
  const code = pick(source, [range]);
  return pickLines(code, linesOf(code.text), ({ text }, index) =>
    index > 0 && text.startsWith(quotes) ? quotes.length : 0,
  );
}
