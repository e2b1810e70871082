import { pickLines, slice, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Line, type Range } from "../../base/text/lines.ts";
import type { Language } from "../../model/language.ts";
import { parses } from "../../syntax/parse.ts";
import { commonIndent, isBlank, marginUpTo } from "./gutter.ts";

/** Words and the marks of a sentence, with nothing that only code has. */
const PROSE =
  /^(?!(?:import|export|const|let|var|type|class|new|await|return|throw|do|try|else)\b)[\p{L}\p{N}][\p{L}\p{N}\s'’,.:!?/-]*$/u;
/** A capitalised word, a mark of Markdown, or three words in a row. */
const TITLE_START = /^(?:\p{Lu}[\p{L}'’-]*:? |[-–#`*]|\p{L}+ \p{L}+ \p{L})/u;

/** Whether a line is plainly a declaration, an import or a call. */
export function readsAsCode({ text }: Line): boolean {
  return /^\s*(?:(?:const|let|import) .*(?:=|from)|(?:await |new )?[\w$.]+\(.*\)\s*(?:;|\/\/))/.test(text);
}

/** Whether some text is a page or a component, and no script. A comment may name its file first. */
export function isMarkup(code: string, language: Language): boolean {
  return /^(?:\s*\/\/.*\n)*\s*<(?:!|(?:script|template|style|html|head|body)\b)/i.test(code) && !parses(code, language);
}

/** The code of an `@example` that has no fence: its text, less a caption or a title. */
export function unfencedCode(comment: Excerpt, range: Range, language: Language): Excerpt {
  const section = slice(comment, range);
  const caption = /^\s*<caption>[^]*?<\/caption>[ \t]*/i.exec(section.text)?.[0].length ?? 0;
  const body = slice(section, { start: caption, end: section.text.trimEnd().length });

  const isCodeSpan = /^\s*`[^`\n]+`$/.test(body.text);
  if (isCodeSpan) return slice(body, { start: body.text.indexOf("`") + 1, end: body.text.length - 1 });

  const lines = linesOf(body.text);
  const [first, ...later] = lines;
  const marginOf = marginUpTo(commonIndent(later));
  const rest = pickLines(body, later, marginOf);
  if (!first || isBlank(first)) return rest;
  const whole = pickLines(body, lines, (line) => (line === first ? 0 : marginOf(line)));
  const hasTitle = later.length > 0 && isTitle(first.text.trim(), whole.text, rest.text, language);
  return hasTitle ? rest : whole;
}

function isTitle(first: string, whole: string, rest: string, language: Language): boolean {
  const restContinuesIt = /^\s*[.([?]/.test(rest);
  if (PROSE.test(first) && !restContinuesIt) return true;
  // A line that looks like code is code even if it does not parse, since dropping it would hide its error.
  const looksLikeCode = !TITLE_START.test(first) || /[;{]$/.test(first);
  return !looksLikeCode && !parses(whole, language);
}
