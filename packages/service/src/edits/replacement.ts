import {
  documentKindOf,
  lineOpeningAt,
  printLiteral,
  type Correction,
  type Document,
  type Edit,
  type Example,
  type Range,
} from "@tskeptic/core";
import { lineEndOf, lineStart, marginAt } from "./margins.ts";

export interface Replacement extends Edit {
  /** The text as its example should then have it, without the document's margins and escapes. */
  meant: string;
  /** The same value with its punctuation escaped, for when `text` would be taken for something else. */
  fallback?: Replacement;
}

/** Why a stated result cannot be rewritten. */
interface NotUpdated {
  reason: string;
}

type CorrectionOf<Kind> = Extract<Correction, { kind: Kind }>;

/** A value that was stated on one line stays on one, unless it grows longer than this. */
const LONGEST_LINE = 100;
const WRAPPED_WIDTH = 60;
/** The end of a doc comment, or a line end other than `\n`. */
const ENDS_COMMENT = /\*\/|[\r\u2028\u2029]/;
/** A lone surrogate, or a control character other than a tab or a line end. */
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Cs}]/u;

/** The first mark of each run of punctuation in a string. A directive needs those as they stand. */
const FIRST_MARK = /(?<![!-/:-@[-`{-~])[!-/:-@[-^{-~]|`/;

/** The edit that makes a stated result true, or why there can be none. */
export function replacementFor(correction: Correction, example: Example, document: Document): Replacement | NotUpdated {
  switch (correction.kind) {
    case "refused":
      return correction;
    case "text":
      return inComment(correction.written, correction.text, example, document);
    case "literal":
      return literalInComment(correction, example, document);
    case "output":
      return inFence(correction, example, document);
  }
}

function literalInComment(
  correction: CorrectionOf<"literal">,
  example: Example,
  document: Document,
): Replacement | NotUpdated {
  const write = (escaped?: RegExp): Replacement | NotUpdated =>
    inComment(correction.written, literalText(correction, example, document, escaped), example, document);
  const plain = write();
  const fallback = write(FIRST_MARK);
  return "reason" in plain || "reason" in fallback ? plain : { ...plain, fallback };
}

/** Prints a value with the quotes that its comment used, or else those of its example. */
function literalText(
  { written, stated, actual }: CorrectionOf<"literal">,
  { code }: Example,
  document: Document,
  escaped: RegExp | undefined,
): string {
  // Only a string can have backticks for its quotes. Around any other value they stay, as Markdown's.
  const keepsBackticks = stated.startsWith("`") && actual.kind !== "string";
  const isInSpan = keepsBackticks || isInBackticks(written, document);
  const quote = (isInSpan ? /["']/ : /["'`]/).exec(stated)?.[0] ?? /["']/.exec(code.text)?.[0] ?? '"';
  const width = stated.includes("\n") ? WRAPPED_WIDTH : LONGEST_LINE;
  const quoteKeys = /\{\s*["'][A-Za-z_$][\w$]*["']\s*:/.test(stated);
  const ascii = document.encoding?.charset === "windows-1252";
  const text = printLiteral(actual, {
    quote,
    quoteKeys,
    width,
    ascii,
    escaped: escaped ?? (isInSpan ? /`/ : undefined),
  });
  return keepsBackticks ? `\`${text}\`` : text;
}

function isInBackticks({ start }: Range, { text }: Document): boolean {
  return /` ?$/.test(text.slice(lineStart(text, start), start));
}

/** Puts text in a comment. After `//`, each further line gets a comment of its own. */
function inComment(written: Range, text: string, example: Example, document: Document): Replacement | NotUpdated {
  if (ENDS_COMMENT.test(text)) return { reason: "the actual result would end its comment" };
  if (text.includes("`") && isInBackticks(written, document)) {
    return { reason: "the actual result would end its backticks" };
  }
  const lines = text.split("\n");
  if (lines.length === 1) return { ...written, text, meant: text };
  const { inCode, inDocument } = lineOpeningAt(example.code, written.start, document.path);
  const lineBreak = `${lineEndOf(example, document)}${marginAt(written.start, example, document)}${inDocument}`;
  return { ...written, text: lines.join(lineBreak), meant: lines.join(`\n${inCode}`) };
}

/** Replaces the lines of an `output` fence. */
function inFence(
  { fence: { open, close }, actual }: CorrectionOf<"output">,
  example: Example,
  document: Document,
): Replacement | NotUpdated {
  if (close === undefined) return { reason: "its fence is not closed" };
  if (UNPRINTABLE.test(actual)) return { reason: "the output has control characters" };

  const { text, path } = document;
  const closingLineStart = lineStart(text, close);
  const opening = /^(`+|~+).*(?:\r\n?|\n)/.exec(text.slice(open, closingLineStart));
  const marker = opening?.[1];
  if (!opening || marker === undefined) throw new Error("An output fence must open with a line of its own.");
  const lines = actual === "" ? [] : actual.split("\n");
  const endsFence = lines.some((line) => line.replace(/^[\s>]*/, "").startsWith(marker));
  if (endsFence) return { reason: "a line of the output would end its fence; make the fence longer" };

  const margin = text.slice(closingLineStart, close);
  const isInDocComment = documentKindOf(path).examplesInComments;
  if (isInDocComment && !fitsInDocComment(actual, margin)) return { reason: "the output would end its comment" };
  const lineEnd = lineEndOf(example, document);
  const content = lines.map((line) => (margin + line).trimEnd() + lineEnd).join("");
  return {
    start: open + opening[0].length,
    end: closingLineStart,
    text: isInDocComment ? content.replaceAll("*/", "*\\/") : content,
    meant: actual,
  };
}

function fitsInDocComment(output: string, margin: string): boolean {
  // This is how the end of a comment is escaped, so it would be read back as one.
  const hasEscapedEnd = output.includes("*\\/");
  // After a gutter of `*` and no space, a line that begins with `/` ends the comment.
  const joinsGutter = margin.endsWith("*") && /^\//m.test(output);
  return !hasEscapedEnd && !joinsGutter;
}
