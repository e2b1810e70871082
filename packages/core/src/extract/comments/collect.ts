import type { NonEmpty } from "../../base/collections.ts";
import { offsetIn, pickLines, rangeIn, type Excerpt } from "../../base/text/excerpt.ts";
import type { Line, Range } from "../../base/text/lines.ts";
import type { Language } from "../../model/language.ts";
import { parses } from "../../syntax/parse.ts";
import type { Collector } from "../collector.ts";
import { BlockReader, type MarkdownContext } from "../markdown/block-reader.ts";
import { MarkdownError } from "../markdown/block.ts";
import { parseBlocks } from "../markdown/blocks.ts";
import { COMMENT_DIALECT } from "../markdown/dialects.ts";
import { sitesUsedIn } from "../sites/sites.ts";
import { HEADING_MARK, type DocComments } from "./doc-comment.ts";
import { CODE_INDENT, commentText, indentOf, marginUpTo } from "./gutter.ts";
import { withIndentedExamples } from "./indented.ts";
import { parsedComments } from "./parsed-comments.ts";
import { plainComments } from "./plain-comments.ts";
import { isLoneValue, isSampleText } from "./sample-value.ts";
import { sectionsOf, type Section, type Tag } from "./sections.ts";
import { isMarkup, readsAsCode, unfencedCode } from "./unfenced.ts";

/** The text of one doc comment, and where its examples go. */
interface CommentScope {
  text: Excerpt;
  context: MarkdownContext;
  collector: Collector;
  onProperty: boolean;
}

interface CommentOptions {
  shortcuts?: boolean | undefined;
  /** `false` if examples cannot import the file. */
  importable?: boolean;
}

/** An example is not in its file's module format, unless its own fence says so. */
const EXAMPLE_LANGUAGES: Partial<Record<Language, Language>> = { mts: "ts", cts: "ts", mjs: "js", cjs: "js" };

/** Adds the examples in a source file's doc comments, at any depth. */
export async function collectComments(
  source: string,
  fileLanguage: Language,
  collector: Collector,
  { shortcuts = true, importable = true }: CommentOptions,
): Promise<void> {
  const plain = shortcuts ? plainComments(source, fileLanguage) : undefined;
  const { comments, error }: DocComments = plain ? { comments: plain } : parsedComments(source, fileLanguage);
  const language = EXAMPLE_LANGUAGES[fileLanguage] ?? fileLanguage;
  for (const { symbol, onProperty = false, ...range } of comments) {
    const text = commentText(source, range);
    const comment = { title: symbol?.path.join(".") ?? "", symbol: importable ? symbol : undefined };
    const context = { language, comment, sites: await sitesUsedIn(text.text, "comment") };
    for (const section of sectionsOf(text.text)) collectSection(section, { text, context, collector, onProperty });
    collector.endSection();
  }
  // Where examples were found, the compiler tells of a syntax error: it may know newer syntax than this parser.
  if (error && collector.extraction.examples.length === 0) {
    collector.addFailure({ ...error, message: `This file cannot be parsed: ${error.message}` });
  }
}

function collectSection(section: Section, scope: CommentScope): void {
  const { tag, fences } = section;
  const hasInclude = (line: Line): boolean =>
    scope.context.sites.some((site) => site.includesInPage?.(line.text).length);
  // An include stands for a fence.
  const blocks = [...fences, ...section.lines.filter(hasInclude).map((line): NonEmpty<Line> => [line])];
  blocks.sort(([a], [b]) => a.start - b.start);
  if (tag?.name === "example") collectUnfenced({ ...section, fences: blocks }, tag, scope);
  else if (tag && blocks.length === 0) warnOfMisspeltTag(tag, scope);
  const mayHaveIndented = tag?.name !== "example" && HEADING_MARK.test(scope.text.text);
  if (blocks.length > 0 || mayHaveIndented) collectFenced(section, scope);
}

/** The text of an `@example` is code if there is no fence. Before a fence, it is code only if it reads so and parses. */
function collectUnfenced(
  { lines, fences }: Section,
  tag: Tag,
  { text, context, collector, onProperty }: CommentScope,
): void {
  const [firstFence] = fences;
  const leading = firstFence ? lines.slice(0, lines.indexOf(firstFence[0])) : lines;
  const tested = new Set(fences.flat());
  const range = rangeOfLines(leading);
  if (range && (!firstFence || leading.some(readsAsCode))) {
    const code = unfencedCode(text, range, context.language);
    if (onProperty && isSampleText(code.text, context.language)) return;
    if (!firstFence && isMarkup(code.text, context.language)) {
      const opening = rangeIn(text, { start: tag.start, end: tag.start + "@example".length });
      collector.lint("skipped-block", opening, "This example is HTML, so it is not tested. Put it in an `html` fence.");
      return;
    }
    if (!firstFence || parses(code.text, context.language)) {
      const end = tag.start + text.text.slice(tag.start, range.end).trimEnd().length;
      const withTag = rangeIn(text, { start: tag.start, end });
      collector.addExample({ range: withTag, code, language: context.language, ...context.comment });
      for (const line of leading) tested.add(line);
    }
  }
  const stray = lines.find((line) => !tested.has(line) && readsAsCode(line));
  if (stray) {
    const message = "This looks like code, but is outside the example's fence, so it is not tested.";
    collector.lint("skipped-block", rangeIn(text, stray), message);
  }
}

function rangeOfLines(lines: readonly Line[]): Range | undefined {
  const first = lines.at(0);
  const last = lines.at(-1);
  return first && last && { start: first.start, end: last.end };
}

function warnOfMisspeltTag({ name, start }: Tag, { text, collector }: CommentScope): void {
  if (!/^examples?$/i.test(name)) return;
  const range = rangeIn(text, { start, end: start + `@${name}`.length });
  collector.lint("skipped-block", range, `What follows \`@${name}\` is not tested. Did you mean \`@example\`?`);
}

function collectFenced(section: Section, { text, context, collector, onProperty }: CommentScope): void {
  const isSample = (code: string): boolean =>
    onProperty && section.tag?.name === "example" && isLoneValue(code, context.language);
  const markdown = asMarkdown(text, section);
  try {
    const { blocks } = parseBlocks(markdown, COMMENT_DIALECT, context.sites);
    new BlockReader(markdown, { ...context, isSample }, collector).read(withIndentedExamples(blocks, markdown));
  } catch (error) {
    if (!(error instanceof MarkdownError)) throw error;
    const start = offsetIn(markdown, error.at);
    collector.addFailure({ start, end: start, message: `This comment cannot be parsed: ${error.message}` });
  }
}

/**
 * Comments indent their fences freely and put captions right above them, and in either case Markdown would see no
 * fence. So fences are moved to the margin, and lines that begin with an HTML tag are emptied.
 */
function asMarkdown(text: Excerpt, { lines, fences }: Section): Excerpt {
  const margins = new Map<Line, number>();
  for (const fence of fences) {
    const [opening] = fence;
    const isInListOrQuote = !/^\s*[`~]/.test(opening.text);
    if (isInListOrQuote) continue;
    const marginOf = marginUpTo(indentOf(opening));
    for (const line of fence) margins.set(line, marginOf(line));
    const closing = fence.at(-1);
    if (closing && /^\s*(`+|~+)\s*$/.test(closing.text)) margins.set(closing, indentOf(closing));
  }
  const startsWithTag = (line: Line): boolean => /^\s*<\/?\w/.test(line.text);
  const marginOfProse = (line: Line): number => {
    const inlineTag = line.text.search(/\{@include/);
    if (inlineTag >= 0) return startsWithTag(line) ? inlineTag : indentOf(line);
    return startsWithTag(line) && indentOf(line) < CODE_INDENT ? line.text.length : 0;
  };
  return pickLines(text, lines, (line) => margins.get(line) ?? marginOfProse(line));
}
