import type { NonEmpty } from "../../base/collections.ts";
import { linesOf, type Line } from "../../base/text/lines.ts";
import { closesFence, CONTAINER_MARKS, openingMarker } from "../markdown/block.ts";
import { isDecorator } from "./decorators.ts";
import { CODE_INDENT, indentOf } from "./gutter.ts";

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
    const mayDecorate = tagged && tagged.tag.name !== "example" && mayBeCode(whole, section);
    if (tagged && !(mayDecorate && isDecorator(section.lines, lines.slice(index)))) {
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

/** Whether code with no fence may go on at a line: under `@example`, or where Markdown would see an indented block. */
function mayBeCode(line: Line, { tag, fences }: Section): boolean {
  return tag?.name === "example" ? fences.length === 0 : indentOf(line) >= CODE_INDENT;
}
