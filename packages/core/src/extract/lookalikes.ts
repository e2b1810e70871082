// Text that looks like an example, and is none. It draws a warning, so that nothing is dropped in silence.
import type { Fence } from "./markdown/block.ts";
import { rangeIn, type Excerpt } from "../base/text/excerpt.ts";
import type { Range } from "../base/text/lines.ts";
import { languageNamed } from "../model/language.ts";
import type { Note } from "../model/example.ts";

/** What other tools call our languages: `{.ts}`, `language-ts`, `typescriptreact`, `js-nolint`, `node`. */
const OTHER_LABEL =
  /^\s*\{?\.?(?:lang(?:uage)?-)?(?:[jt]sx?|(?:java|type|ecma)script|node(?:js)?|es6)(?:react|-[\w-]+)?(?=$|[\s,}])/i;
const IMPORT = /^import\s[^;]*?\sfrom\s+["']/m;

function fencesIn(source: Excerpt, { start, end }: Range): (Range & { marker: string })[] {
  return [...source.text.slice(start, end).matchAll(/^([ \t>]*)(`{3,}|~{3,})(\w+)(?=[^`\n]*$)/gm)]
    .filter((match) => languageNamed(match[3]!))
    .map(({ index, 0: whole, 1: margin, 2: marker }) => ({
      ...rangeIn(source, { start: start + index + margin!.length, end: start + index + whole.length }),
      marker: marker!,
    }));
}

/** In HTML, indented code or a paragraph. */
export function lookalikesInText(source: Excerpt, range: Range): Note[] {
  const fences = fencesIn(source, range).map(({ start, end }) => ({
    start,
    end,
    message:
      "This fence is inside HTML or indented text, so Markdown does not take it for code and it is not tested. Put a blank line before it, and indent it by less than four spaces.",
  }));
  const elements = [...source.text.slice(range.start, range.end).matchAll(/<code class=["']lang(?:uage)?-(\w+)/g)]
    .filter((match) => languageNamed(match[1]!))
    .map(({ index, 0: whole }) => ({
      ...rangeIn(source, { start: range.start + index, end: range.start + index + whole.length }),
      message: "This code is written as HTML, so it is not tested. Put it in a fence.",
    }));
  return [...fences, ...elements];
}

/** In a fence that does not count. */
export function lookalikesInFence(source: Excerpt, { range, info, code }: Fence): Note[] {
  const label = source.text.slice(info.start, info.end).trim();
  const opening = rangeIn(source, { start: range.start, end: info.end });
  const cure = "so it is not tested. Label it `ts` or `js`, with `ignore` if it should not be.";
  if (OTHER_LABEL.test(label)) return [{ ...opening, message: `This block's label is no language of ours, ${cure}` }];
  if (label === "" && IMPORT.test(code.text)) return [{ ...opening, message: `This block has no language, ${cure}` }];

  // A fence that is shown on purpose is shorter than the one around it, or of the other character.
  const own = source.text.slice(range.start, info.start).trim();
  return fencesIn(source, { start: info.end, end: range.end })
    .filter(({ marker }) => marker.startsWith(own))
    .map(({ start, end }) => ({
      start,
      end,
      message: "This fence is inside an earlier one that was not closed, so it is not tested.",
    }));
}
