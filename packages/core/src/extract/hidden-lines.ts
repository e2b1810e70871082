import jsTokens from "js-tokens";
import { without, type Excerpt } from "../base/text/excerpt.ts";
import { linesOf, type Line, type Range } from "../base/text/lines.ts";

/** A line that begins with a mark: `# ` or a lone `#`, which hide it, or the first `#` of `##`. */
interface MarkedLine {
  line: Line;
  mark: Range;
  hidden: boolean;
}

const MARK = /^([ \t]*)(#[ \t]|#$|#(?=#))/;

/** The code as it is compiled: hidden lines stay, and their marks go. `prefix` is a further mark, as mdBook has. */
export function revealHiddenLines(code: Excerpt, prefix?: string): Excerpt {
  const plain = prefix ? without(code, prefixesIn(code.text, prefix)) : code;
  const marks = markedLines(plain.text).map(({ mark }) => mark);
  return without(plain, marks);
}

function prefixesIn(code: string, prefix: string): Range[] {
  const hidden = linesOf(code).filter(({ text }) => text.trimStart().startsWith(prefix));
  const starts = hidden.map(({ text, start }) => start + text.indexOf(prefix));
  return starts.map((start) => ({ start, end: start + prefix.length }));
}

/** The marked lines of an example, less those in a string or comment that opened on a visible line. */
export function markedLines(code: string): MarkedLine[] {
  if (!code.includes("#")) return [];
  const lines = linesOf(code);
  const marked = lines.map((line): MarkedLine | undefined => {
    const [, indent = "", mark] = MARK.exec(line.text) ?? [];
    if (!mark) return undefined;
    const start = line.start + indent.length;
    return { line, mark: { start, end: start + mark.length }, hidden: code[start + 1] !== "#" };
  });
  if (!marked.some(Boolean)) return [];
  // A `#` opens and closes nothing, so the marks need not be removed to find the strings and comments.
  for (const { opened, first, last } of continuedLines(code)) {
    if (!marked[opened]?.hidden) marked.fill(undefined, first, last + 1);
  }
  return marked.filter((line) => line !== undefined);
}

/** The runs of lines that begin inside a token, and the line where its string or comment opened. */
function* continuedLines(code: string): Generator<{ opened: number; first: number; last: number }> {
  // The line where each open template began, innermost last.
  const templates: number[] = [];
  let line = 0;
  for (const { type, value } of jsTokens(code)) {
    if (type === "TemplateHead") templates.push(line);
    const continuesTemplate = type === "TemplateMiddle" || type === "TemplateTail";
    const opened = continuesTemplate ? templates.at(-1) : line;
    if (type === "TemplateTail") templates.pop();
    const breaks = value.split("\n").length - 1;
    if (breaks > 0 && type !== "LineTerminatorSequence") {
      yield { opened: opened ?? line, first: line + 1, last: line + breaks };
    }
    line += breaks;
  }
}
