// Shiki's comments, which VitePress and Fumadocs apply, and the includes of its twoslash plugin.
import { edited, type ExcerptEdit } from "../../base/text/edit.ts";
import { slice, without } from "../../base/text/excerpt.ts";
import { linesOf } from "../../base/text/lines.ts";
import { whyBlockIsTooLarge } from "../include-limits.ts";
import type { DocsSite, FencePlace, ShownFence } from "../markdown/docs-site.ts";
import { rangeOfMatch, withoutLines } from "./page-lines.ts";
import { matchesOutsideStrings } from "./tokens.ts";

/** `// [!code --]`, or `// [!code --:3]` for three lines. */
const REMOVED = /\[!code --(?::(\d+))?\](?<=(?:\/\/|\/\*).*)/g;
/** A line that is one comment, with nothing in it but notations. */
const ONLY_NOTATIONS = /^\s*(?:\/\/|\{?\/\*)(?:\s*\[!code [^\]]*\])+\s*(?:\*\/\}?\s*)?$/;
/** A notation after another comment, where it would be taken for part of a stated result. */
const AFTER_COMMENT = /(?:\/\/ *)?\[!code (?!error|warning)[^\]\n]*\](?<=\/\/ *[^\s[].*\[!code [^\]\n]*\])/g;
const DEFINITION = /(?:^|\s)include\s+([\w-]+)/;
const STEP = /^\s*\/\/ - (\S+)/;
const USE = /\/\/ ?@include: *([\w-]+)/g;

export const site: DocsSite = {
  readFence: withIncludes,
  readCode(code) {
    const removed = removedLines(code.text);
    const shown = withoutLines(code, (_, index) => removed.some(({ first, end }) => index >= first && index < end));
    return without(shown, matchesOutsideStrings(shown.text, AFTER_COMMENT).map(rangeOfMatch));
  },
};

function removedLines(code: string): { first: number; end: number }[] {
  const lines = linesOf(code);
  return matchesOutsideStrings(code, REMOVED).map((match) => {
    const index = lines.findIndex(({ end }) => match.index < end);
    // A notation on a line of its own is about the lines after it.
    const first = ONLY_NOTATIONS.test(lines[index]?.text ?? "") ? index + 1 : index;
    return { first, end: first + Number(match[1] ?? 1) };
  });
}

function withIncludes(fence: ShownFence, { earlier }: FencePlace): ShownFence {
  const { code } = fence;
  const edits: ExcerptEdit[] = [];
  let includeCount = 0;
  let length = 0;
  for (const match of code.text.matchAll(USE)) {
    const [, name = ""] = match;
    const included = definitionOf(name, earlier);
    if (!included) return { ...fence, failure: `No block before this one is marked \`twoslash include ${name}\`.` };
    includeCount += 1 + (included.includeCount ?? 0);
    length += included.code.text.length;
    const failure = included.failure ?? whyBlockIsTooLarge(includeCount, length);
    if (failure) return { ...fence, failure };
    edits.push({ ...rangeOfMatch(match), text: included.code });
  }
  return { ...fence, includeCount, code: edited(code, edits) };
}

/** `base` is all of a block, and `base-one` is that block as far as its line `// - one`. */
function definitionOf(name: string, earlier: readonly ShownFence[]): ShownFence | undefined {
  for (const fence of earlier.toReversed()) {
    const { info, code } = fence;
    const defined = DEFINITION.exec(info.text)?.[1];
    if (defined === name) return fence;
    if (defined === undefined || !name.startsWith(`${defined}-`)) continue;
    const step = linesOf(code.text).find(({ text }) => STEP.exec(text)?.[1] === name.slice(defined.length + 1));
    if (step) return { ...fence, code: slice(code, { start: 0, end: step.start }) };
  }
  return undefined;
}
