import type { NonEmpty } from "../../base/collections.ts";
import { linesOf, type Line } from "../../base/text/lines.ts";
import { closesFence, openingMarker } from "../markdown/block.ts";
import { indentOf } from "./gutter.ts";

export interface Tag {
  name: string;
  /** The offset of the `@`. */
  start: number;
}

/** A comment's description, or one tag and its text. */
export interface Section {
  tag?: Tag;
  /** The first begins after the tag. */
  lines: Line[];
  /** The lines of each fence. They tell where a tag cannot begin; remark decides which fences are examples. */
  fences: NonEmpty<Line>[];
}

const TAG = /^([ \t]*)@([A-Za-z][\w-]*)(?=$|[\s{<:`])/;
/** What may stand between a tag and its text: a colon, and a caption that a fence follows. */
const AFTER_TAG = /^:?[ \t]*(?:<caption>.*<\/caption>[ \t]*(?=```|~~~))?/;
/** Indentation, and the marks of quotes and list items. */
const CONTAINER_MARKS = /^(?:[ \t>]|[-+*] |\d+[.)] )*/;
/** A decorator's arguments never take in the next decorator, or each more would double the time that a failure takes. */
const DECORATED_CLASS = /^(?:\s*@[\w.]+(?:\((?:(?!\)\s*@).)*\))?)+\s+(?:export |default |abstract )*class\s/;

/** JSDoc's, TSDoc's and TypeDoc's tags that may stand alone on a line, as a decorator may. */
const BARE_TAGS = new Set(
  "abstract alpha async beta class constructor deprecated enum event example experimental export function hidden ignore inheritdoc inline internal module override private protected public readonly remarks returns sealed static virtual".split(
    " ",
  ),
);

/** Splits a comment's text at its tags. What looks like a tag in a fence, or is a decorator, is none. */
export function sectionsOf(text: string): Section[] {
  const lines = text.includes("\n") ? linesOf(text) : splitAtTags(text);
  let section: Section = { lines: [], fences: [] };
  const sections = [section];
  let openFence: { marker: string; lines: NonEmpty<Line> } | undefined;
  for (const [index, whole] of lines.entries()) {
    if (openFence) {
      section.lines.push(whole);
      openFence.lines.push(whole);
      if (closesFence(whole.text.replace(/^[ \t>]*/, ""), openFence.marker)) openFence = undefined;
      continue;
    }
    let line = whole;
    const tagged = readTag(whole);
    if (tagged && !isDecorator(tagged.tag.name, section, lines, index)) {
      section = { tag: tagged.tag, lines: [], fences: [] };
      sections.push(section);
      line = tagged.rest;
    }
    section.lines.push(line);
    const marker = openingMarker(line.text.replace(CONTAINER_MARKS, ""));
    if (marker) {
      openFence = { marker, lines: [line] };
      section.fences.push(openFence.lines);
    }
  }
  return sections;
}

function readTag({ text, start, end }: Line): { tag: Tag; rest: Line } | undefined {
  const match = TAG.exec(text);
  if (!match) return undefined;
  const [whole, indent = "", name = ""] = match;
  const rest = text.slice(whole.length).replace(AFTER_TAG, "");
  return { tag: { name, start: start + indent.length }, rest: { text: rest, start: end - rest.length, end } };
}

/** On a comment's only line, tags follow one another. */
function splitAtTags(text: string): Line[] {
  let start = 0;
  return text.split(/(?<=\s)(?=@(?:example|param|returns?|see|throws|deprecated|since|default)\s)/).map((part) => {
    start += part.length;
    return { text: part, start: start - part.length, end: start };
  });
}

/** Whether the `@name` that begins `lines[index]` is a decorator in the code of an `@example` that has no fence. */
function isDecorator(name: string, section: Section, lines: readonly Line[], index: number): boolean {
  const inUnfencedExample = section.tag?.name === "example" && section.fences.length === 0;
  if (!inUnfencedExample || name === "example") return false;
  const code = textOf(section.lines);
  const following = lines.slice(index);
  const insideBraces = code.split("{").length > code.split("}").length;
  const isIndented = following[0] !== undefined && indentOf(following[0]) > 0;
  if (insideBraces && isIndented) return true;
  if (!DECORATED_CLASS.test(textOf(following))) return false;
  const codeMentionsIt = new RegExp(`\\b${name}\\b`).test(code);
  return codeMentionsIt || !BARE_TAGS.has(name.toLowerCase());
}

function textOf(lines: readonly Line[]): string {
  return lines.map((line) => line.text).join("\n");
}
