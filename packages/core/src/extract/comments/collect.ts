import { extname } from "node:path";
import type { Document } from "../../model/document.ts";
import { isJavaScript, languageNamed, type Language } from "../../model/language.ts";
import type { Collector, Context } from "../collector.ts";
import { MarkdownError } from "../markdown/block.ts";
import { blocksOf } from "../markdown/blocks.ts";
import { offsetIn, pickLines, rangeIn, type Excerpt } from "../../base/text/excerpt.ts";
import type { Line } from "../../base/text/lines.ts";
import type { DocComments } from "./doc-comment.ts";
import { commentText, indentOf } from "./gutter.ts";
import { plainComments } from "./plain-comments.ts";
import { sectionsOf, type Section } from "./sections.ts";
import { readsAsCode, unfencedCode } from "./unfenced.ts";

/** Adds the examples in a source file's doc comments. */
export async function collectComments(
  { path, text }: Document,
  collector: Collector,
  shortcuts: boolean,
): Promise<void> {
  const fileLanguage = languageNamed(extname(path).slice(1)) ?? "ts";
  const { comments, error } = await docComments(text, fileLanguage, shortcuts);
  const language = fileLanguage.replace(/^[cm]/, "") as Language;
  for (const comment of comments) {
    const source = commentText(text, comment);
    const context = { language, comment: { symbol: comment.symbol } };
    for (const section of sectionsOf(source.text)) await collectSection(source, section, context, collector, shortcuts);
    collector.endComment();
  }
  // Where examples were found, the compiler tells of a syntax error: it may know newer syntax than this parser.
  if (error && collector.extraction.examples.length === 0) {
    collector.addFailure({ ...error, message: `This file cannot be parsed: ${error.message}` });
  }
}

async function docComments(text: string, language: Language, shortcuts: boolean): Promise<DocComments> {
  const mayHoldJsx =
    language === "tsx" || (isJavaScript(language) && /<\/|\/>/.test(text.replaceAll("</caption>", "")));
  const comments = shortcuts && !mayHoldJsx ? plainComments(text) : undefined;
  return comments ? { comments } : (await import("../../parsers/syntax.ts")).parsedComments(text, language);
}

async function collectSection(
  source: Excerpt,
  section: Section,
  context: Context,
  collector: Collector,
  shortcuts: boolean,
): Promise<void> {
  const { tag, lines, fences } = section;
  if (tag?.name === "example") {
    const leading = fences[0] ? lines.slice(0, lines.indexOf(fences[0][0]!)) : lines;
    // Beside a fence, text is a title or prose, unless it reads as code and parses.
    const code =
      fences.length === 0 || leading.some(readsAsCode)
        ? await unfencedCode(source, leading, context.language)
        : undefined;
    const isExample =
      code && (fences.length === 0 || (await import("../../parsers/syntax.ts")).parses(code.text, context.language));
    if (isExample) {
      const end = tag.start + source.text.slice(tag.start, leading.at(-1)!.end).trimEnd().length;
      collector.addExample(rangeIn(source, { start: tag.start, end }), code, {}, context);
    }
    const taken = new Set([...fences.flat(), ...(isExample ? leading : [])]);
    const stray = lines.find((line) => !taken.has(line) && readsAsCode(line));
    if (stray)
      collector.lint(
        "skipped-block",
        rangeIn(source, stray),
        "This looks like code, but is outside the example's fence, so it is not tested.",
      );
  }
  if (tag && tag.name !== "example" && /^examples?$/i.test(tag.name) && fences.length === 0) {
    const range = rangeIn(source, { start: tag.start, end: tag.start + tag.name.length + 1 });
    collector.lint("skipped-block", range, `What follows \`@${tag.name}\` is not tested. Did you mean \`@example\`?`);
  }
  if (fences.length === 0) return;
  const markdown = sectionMarkdown(source, section);
  try {
    collector.addBlocks(markdown, await blocksOf(markdown, "comment", shortcuts), context);
  } catch (error) {
    if (!(error instanceof MarkdownError)) throw error;
    const start = offsetIn(markdown, error.at);
    collector.addFailure({ start, end: start, message: `This comment cannot be parsed: ${error.message}` });
  }
}

/** Comments indent their fences freely and put captions right above them; Markdown would take neither for code. */
function sectionMarkdown(source: Excerpt, { lines, fences }: Section): Excerpt {
  const margins = new Map<Line, number>();
  for (const fence of fences) {
    const opening = fence[0]!;
    if (!/^\s*[`~]/.test(opening.text)) continue;
    for (const line of fence) margins.set(line, Math.min(indentOf(opening), indentOf(line)));
    if (/^\s*(`+|~+)\s*$/.test(fence.at(-1)!.text)) margins.set(fence.at(-1)!, indentOf(fence.at(-1)!));
  }
  return pickLines(source, lines, (line) => margins.get(line) ?? (/^\s*<\/?\w/.test(line.text) ? line.text.length : 0));
}
