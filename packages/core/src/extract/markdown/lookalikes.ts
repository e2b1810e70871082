// Text that looks like an example, and is none. It draws a warning, so that nothing is dropped in silence.
import { rangeIn, type Excerpt } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import type { Note } from "../../model/example.ts";
import { languageNamed } from "../../model/language.ts";
import { beginsNodeSession } from "../session.ts";
import type { Fence } from "./block.ts";

/** What other tools call our languages: `{ts}`, `language-ts`, `typescriptreact`, `js-nolint`, `node`. */
const OTHER_LABEL =
  /^\s*\{?\.?(?:lang(?:uage)?-)?(?:[jt]sx?|(?:java|type|ecma)script|node(?:js)?|es6)(?:react|-[\w-]+)?(?=$|[\s,}])/i;
const IMPORT = /^import\s[^;]*?\sfrom\s+["']/m;
const COMPONENT_LABEL = /^\s*(?:vue|svelte|html)\b/i;
const SCRIPT_WITH_IMPORT = /<script\b(?:(?!<\/script)[^])*?^[ \t]*import\s/m;
const LABELLED_FENCE = /^([ \t>]*)(`{3,}|~{3,})(\w+)(?=[^`\n]*$)/gm;
const CODE_ELEMENT = /<code class=["']lang(?:uage)?-(\w+)/g;

const FENCE_IN_TEXT =
  "This fence is inside HTML or indented text, so Markdown does not take it for code and it is not tested. Put a blank line before it, and indent it by less than four spaces.";
const FENCE_IN_FENCE = "This fence is inside an earlier one that was not closed, so it is not tested.";
const SCRIPT_IN_COMPONENT =
  "The script in this block is not tested, nor those in any later block of its kind here. Put the code in a `ts` or `js` block, or mark this one `ignore`.";
const CODE_AS_HTML = "This code is written as HTML, so it is not tested. Put it in a fence.";

/** The lines that would open a fence in one of our languages. Their ranges are in the document. */
function openingsIn(source: Excerpt, { start, end }: Range): { range: Range; marker: string }[] {
  return [...source.text.slice(start, end).matchAll(LABELLED_FENCE)].flatMap((match) => {
    const [whole, margin = "", marker = "", label = ""] = match;
    if (!languageNamed(label)) return [];
    const lineStart = start + match.index;
    return { range: rangeIn(source, { start: lineStart + margin.length, end: lineStart + whole.length }), marker };
  });
}

/** In HTML, indented code or a paragraph. */
export function lookalikesInText(source: Excerpt, text: Range): Note[] {
  const notes = openingsIn(source, text).map(({ range }) => ({ ...range, message: FENCE_IN_TEXT }));
  for (const match of source.text.slice(text.start, text.end).matchAll(CODE_ELEMENT)) {
    const [whole, label = ""] = match;
    if (!languageNamed(label)) continue;
    const start = text.start + match.index;
    notes.push({ ...rangeIn(source, { start, end: start + whole.length }), message: CODE_AS_HTML });
  }
  return notes;
}

/** A component or a page, if it has a script that imports something. */
export function componentInFence(source: Excerpt, { range, info, code }: Fence): Note | undefined {
  const label = source.text.slice(info.start, info.end);
  if (!COMPONENT_LABEL.test(label) || !SCRIPT_WITH_IMPORT.test(code.text)) return undefined;
  return { ...rangeIn(source, { start: range.start, end: info.end }), message: SCRIPT_IN_COMPONENT };
}

/** In a fence that is no example. */
export function lookalikesInFence(source: Excerpt, { range, info, code }: Fence): Note[] {
  const label = source.text.slice(info.start, info.end).trim();
  const opening = rangeIn(source, { start: range.start, end: info.end });
  const cure = "so it is not tested. Label it `ts` or `js`, with `ignore` if it should not be.";
  if (OTHER_LABEL.test(label)) return [{ ...opening, message: `This block's label is no language of ours, ${cure}` }];
  if (label === "" && IMPORT.test(code.text)) return [{ ...opening, message: `This block has no language, ${cure}` }];
  if (beginsNodeSession(code.text)) return [{ ...opening, message: `This session has no language of ours, ${cure}` }];

  // A fence that is shown on purpose is shorter than the one around it, or of the other character.
  const own = source.text.slice(range.start, info.start).trim();
  return openingsIn(source, { start: info.end, end: range.end })
    .filter(({ marker }) => marker.startsWith(own))
    .map((inner) => ({ ...inner.range, message: FENCE_IN_FENCE }));
}
