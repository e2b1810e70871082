import { EMPTY_EXCERPT, rangeIn, type Excerpt } from "../base/text/excerpt.ts";
import { LineIndex, type Range } from "../base/text/lines.ts";
import { isIgnored, type Attributes } from "../model/attributes.ts";
import {
  emptyExtraction,
  type DocumentedSymbol,
  type Example,
  type Extraction,
  type Lint,
  type StatedOutput,
  type Support,
} from "../model/example.ts";
import type { Include } from "../model/include.ts";
import type { Language } from "../model/language.ts";
import { parseInfo, type Info } from "./attributes.ts";
import { whyEmpty } from "./emptiness.ts";
import { revealHiddenLines } from "./hidden-lines.ts";
import { readSession } from "./session.ts";
import { readTwoslash } from "./twoslash.ts";

/** The compiler takes minutes over thousands of nested brackets. */
const MAX_BRACKET_DEPTH = 500;

/** An example as a kind of document finds it. */
export interface FoundExample {
  /** The whole block, with its delimiters. The example is reported at its first line. */
  range: Range;
  /** As it is written, such as `excerptOf(document.text, start, end)`. */
  code: Excerpt;
  /** The block before a docs site removed lines from it or included any, if one did. */
  written?: Excerpt | undefined;
  language: Language;
  /** The headings above it, or the name of what it documents. */
  title?: string;
  attributes?: Attributes;
  /** The file that the block's title names. */
  fileName?: string | undefined;
  symbol?: DocumentedSymbol | undefined;
  /** The directives in `code` that stand for other files' code. */
  includes?: Include[];
  /** Why it cannot be tested. */
  failure?: string | undefined;
}

/**
 * Builds one document's Extraction from what a kind of document finds in it. It applies the rules that hold in every
 * kind: hidden lines, twoslash's comments, and the checks on attributes. All offsets are into the document.
 */
export class Collector {
  readonly extraction: Extraction = emptyExtraction();
  readonly #lines: LineIndex;
  /** The example that stated output would belong to. */
  #awaitingOutput: Example | undefined;

  constructor(documentText: string) {
    this.#lines = new LineIndex(documentText);
  }

  addExample({
    range,
    code,
    written,
    language,
    title = "",
    attributes = {},
    fileName,
    symbol,
    includes = [],
    failure,
  }: FoundExample): void {
    const example: Example = {
      ...this.#place(range),
      title,
      language,
      code: revealHiddenLines(code, attributes.hiddenPrefix),
      attributes,
      ...(fileName && !attributes.file && { fileName }),
      ...(symbol && { symbol }),
      ...(failure && { invalid: { start: range.start, end: range.start, message: failure } }),
    };
    if (written) {
      const plain = readTwoslash({ ...example, code: revealHiddenLines(written, attributes.hiddenPrefix) });
      example.asWritten = { language: plain.language, code: plain.code.text };
    }
    if (includes.length > 0) this.#add({ ...example, includes });
    else this.addFinished(example);
  }

  /** Adds an example whose code is all there. One with includes comes here again once they have been read. */
  addFinished(found: Example): void {
    const example = readSession(readTwoslash(found));
    const { code, offset } = found;
    const opening = { start: offset, end: offset };
    const emptiness = found.invalid || isIgnored(found.attributes) ? undefined : whyEmpty(code);
    // A block such as `// no equivalent` is meant as it is.
    const isAdvice = code.text.trim() !== "";
    if (emptiness) this.extraction.lints.push({ rule: "empty-block", ...opening, message: emptiness, isAdvice });
    const [errorCode] = example.attributes.codes ?? [];
    if (errorCode && !example.attributes.compileFail) {
      this.lint("invalid-attribute", opening, `\`${errorCode}\` has no effect without \`compile_fail\`.`);
    }
    const message = whyInvalid(code.text, example.attributes);
    if (message) example.invalid = { ...opening, message };
    this.#add(example);
  }

  /** Adds an include that is no example: of a page, or of code in another language. Its file must still be there. */
  addReference(include: Include): void {
    this.extraction.references ??= [];
    this.extraction.references.push(include);
  }

  /** States what the last example prints. */
  addOutput(output: StatedOutput): void {
    if (this.#awaitingOutput) {
      this.#awaitingOutput.output = output;
      this.#awaitingOutput = undefined;
    } else {
      const opening = { start: output.open, end: output.open };
      this.lint("skipped-block", opening, "This `output` block follows no example, so it is not compared.");
    }
  }

  /** Marks a heading or the end of a comment: output that follows belongs to no earlier example. */
  endSection(): void {
    this.#awaitingOutput = undefined;
  }

  addTemplate({ offset, code }: Support): void {
    this.extraction.templates.push({ offset, code: revealHiddenLines(code) });
  }

  addSetup(setup: Support): void {
    this.extraction.setups.push(setup);
  }

  /** Adds a JSON file that examples may import. */
  addData(file: Extraction["data"][number]): void {
    this.extraction.data.push(file);
  }

  /** Adds a failing example in place of those that could not be read, so that they are not dropped in silence. */
  addFailure(invalid: NonNullable<Example["invalid"]>): void {
    this.extraction.examples.push({
      ...this.#place(invalid),
      title: "",
      language: "ts",
      code: EMPTY_EXCERPT,
      attributes: {},
      invalid,
    });
  }

  /** Reads a list of attributes such as `no_run, timeout=500`. Each word that is no attribute draws a lint. */
  readAttributes(list: Excerpt): Attributes {
    const { attributes, complaints } = parseInfo(list.text, true);
    for (const complaint of complaints) this.complain(list, complaint);
    return attributes;
  }

  /** Warns of a word in a list of attributes. */
  complain(list: Excerpt, complaint: Info["complaints"][number]): void {
    const { start, end } = rangeIn(list, complaint);
    this.extraction.lints.push({ rule: "invalid-attribute", ...complaint, start, end });
  }

  lint(rule: Lint["rule"], { start, end }: Range, message: string): void {
    this.extraction.lints.push({ rule, start, end, message });
  }

  #add(example: Example): void {
    this.extraction.examples.push(example);
    this.#awaitingOutput = example;
  }

  #place({ start, end }: Range): Pick<Example, "offset" | "line" | "lastLine"> {
    return { offset: start, line: this.#lines.positionAt(start).line, lastLine: this.#lines.positionAt(end).line };
  }
}

function whyInvalid(code: string, { compileFail, shouldThrow }: Attributes): string | undefined {
  if (isNestedTooDeeply(code)) {
    return `This example's brackets are nested deeper than the limit of ${MAX_BRACKET_DEPTH}.`;
  }
  if (compileFail && shouldThrow) {
    return "An example that must not compile cannot throw. Keep `compile_fail` or `should_throw`.";
  }
  return undefined;
}

/** Brackets in strings and comments count too, which is near enough for a limit. */
function isNestedTooDeeply(code: string): boolean {
  if (code.length <= MAX_BRACKET_DEPTH) return false;
  let depth = 0;
  for (const bracket of code.match(/[()[\]{}]/g) ?? []) {
    depth += "([{".includes(bracket) ? 1 : -1;
    if (depth > MAX_BRACKET_DEPTH) return true;
  }
  return false;
}
