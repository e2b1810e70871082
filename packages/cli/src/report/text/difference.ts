import { diffArrays, diffWordsWithSpace } from "diff";
import type { Palette } from "./palette.ts";
import { escapeControls } from "./printable.ts";
import { pluralize } from "./wording.ts";

const CONTEXT_LINES = 3;
const MAX_CHANGED_LINES = 40;
const MAX_LINE_LENGTH = 400;
/** How much of a long common prefix is shown before the first difference. */
const CONTEXT_CHARACTERS = 20;
/** Diffing is quadratic in the number of edits. Past this many, the two sides are simply shown in turn. */
const MAX_EDITS = 500;

/** What the document states against what was found, as lines marked `-` and `+`. */
export function difference(stated: string, actual: string, palette: Palette): string[] {
  const statedLines = toLines(stated, actual);
  const actualLines = toLines(actual, stated);
  const isOneLine = statedLines.length === 1 && actualLines.length === 1;
  const body = isOneLine
    ? diffWords(statedLines.join(""), actualLines.join(""), palette)
    : diffLines(statedLines, actualLines, palette);
  return [`${palette.red("- stated")}  ${palette.green("+ actual")}`, ...body];
}

/** A final line feed counts as a line only where the other side lacks it. */
function toLines(text: string, other: string): string[] {
  if (text === "") return [];
  const otherLacksLineFeed = other !== "" && !other.endsWith("\n");
  const significant = otherLacksLineFeed ? text : text.replace(/\n$/, "");
  return significant.split("\n");
}

/** Spaces at the end of a line are drawn, since they may be the whole difference. */
function show(line: string): string {
  if (line.length > MAX_LINE_LENGTH) return `${escapeControls(line.slice(0, MAX_LINE_LENGTH))}…`;
  return escapeControls(line).replace(/[ \t]+$/, (spaces) => spaces.replaceAll(" ", "·").replaceAll("\t", "\\t"));
}

function diffWords(stated: string, actual: string, { red, green, inverse }: Palette): string[] {
  let shared = 0;
  while (shared < stated.length && stated[shared] === actual[shared]) shared++;
  const hasLongPrefix = shared > MAX_LINE_LENGTH / 2;
  const shorten = (line: string): string => (hasLongPrefix ? `…${line.slice(shared - CONTEXT_CHARACTERS)}` : line);

  const words = diffWordsWithSpace(show(shorten(stated)), show(shorten(actual)));
  const wordsExcept = (kind: "added" | "removed"): string =>
    words
      .filter((word) => !word[kind])
      .map((word) => (word.added || word.removed ? inverse(word.value) : word.value))
      .join("");
  return [red(`- ${wordsExcept("added")}`), green(`+ ${wordsExcept("removed")}`)];
}

function diffLines(stated: string[], actual: string[], { red, green, dim }: Palette): string[] {
  const changes = diffArrays(stated, actual, { maxEditLength: MAX_EDITS }) ?? [
    { value: stated, added: false, removed: true },
    { value: actual, added: true, removed: false },
  ];
  /** Draws the first `head` and the last `tail` lines, and counts those between. */
  const fold = (lines: string[], head: number, tail: number, draw: (line: string) => string): string[] => {
    const hidden = lines.length - head - tail;
    if (hidden <= 1) return lines.map(draw);
    const note = dim(`  … ${pluralize(hidden, "line")}`);
    return [...lines.slice(0, head).map(draw), note, ...lines.slice(head + hidden).map(draw)];
  };

  return changes.flatMap(({ value, added, removed }, index) => {
    if (removed) return fold(value, MAX_CHANGED_LINES, 0, (line) => red(`- ${show(line)}`));
    if (added) return fold(value, MAX_CHANGED_LINES, 0, (line) => green(`+ ${show(line)}`));
    const head = index === 0 ? 0 : CONTEXT_LINES;
    const tail = index === changes.length - 1 ? 0 : CONTEXT_LINES;
    return fold(value, head, tail, (line) => `  ${show(line)}`);
  });
}
