import type { Language } from "../../model/language.ts";
import { pick, pickLines, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Line } from "../../base/text/lines.ts";
import { commonIndent, indentOf, isBlank } from "./gutter.ts";

/** Words and the marks of a sentence, with nothing that only code has. */
const PROSE =
  /^(?!(?:import|export|const|let|var|type|class|new|await|return|throw|do|try|else)\b)[\p{L}\p{N}][\p{L}\p{N}\s'’,.:!?/-]*$/u;

export function readsAsCode({ text }: Line): boolean {
  return /^\s*(?:(?:const|let|import) .*(?:=|from)|(?:await |new )?[\w$.]+\(.*\)\s*(?:;|\/\/))/.test(text);
}

/** The code of an `@example` that has no fence: its text, less a caption or a title. */
export async function unfencedCode(
  comment: Excerpt,
  sectionLines: readonly Line[],
  language: Language,
): Promise<Excerpt> {
  const section = pick(comment, [{ start: sectionLines[0]!.start, end: sectionLines.at(-1)!.end }]);
  const caption = /^\s*<caption>[^]*?<\/caption>[ \t]*/i.exec(section.text)?.[0].length ?? 0;
  const body = pick(section, [{ start: caption, end: section.text.trimEnd().length }]);

  const span = /^(\s*`)[^`\n]+`$/.exec(body.text);
  if (span) return pick(body, [{ start: span[1]!.length, end: body.text.length - 1 }]);

  const [first, ...later] = linesOf(body.text) as [Line, ...Line[]];
  const indent = commonIndent(later);
  const code = (lines: Line[]): Excerpt =>
    pickLines(body, lines, (line) => (line === first ? 0 : Math.min(indent, indentOf(line))));
  const [whole, rest] = [code([first, ...later]), code(later)];
  if (isBlank(first)) return rest;
  return later.length > 0 && (await isTitle(first.text.trim(), whole.text, rest.text, language)) ? rest : whole;
}

async function isTitle(first: string, whole: string, rest: string, language: Language): Promise<boolean> {
  if (PROSE.test(first) && !/^\s*[.([?]/.test(rest)) return true;
  // A line that begins as code does is code, even if it does not parse: dropping it would hide its error.
  if (!/^(?:\p{Lu}[\p{L}'’-]*:? |[-–#`*]|\p{L}+ \p{L}+ \p{L})/u.test(first) || /[;{]$/.test(first)) return false;
  const { parses } = await import("../../parsers/syntax.ts");
  return !parses(whole, language);
}
