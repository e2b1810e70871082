import { closesFence, FENCE_OPENING } from "../markdown/block.ts";
import { linesOf, type Line } from "../../base/text/lines.ts";
import { indentOf } from "./gutter.ts";

/** A comment's description, or one tag and its text. */
export interface Section {
  tag?: { name: string; start: number };
  /** The first begins after the tag. */
  lines: Line[];
  /** The lines of each fence. */
  fences: Line[][];
}

const TAG = /^([ \t]*)@([A-Za-z][\w-]*)(?=$|[\s{<:`])/;

/** JSDoc's, TSDoc's and TypeDoc's tags that may stand alone on a line, as a decorator may. */
const BARE_TAGS = new Set(
  "abstract alpha async beta class constructor deprecated enum event example experimental export function hidden ignore inheritdoc inline internal module override private protected public readonly remarks returns sealed static virtual".split(
    " ",
  ),
);

/** Splits a comment's text at its tags. What looks like a tag in a fence, or is a decorator, is none. */
export function sectionsOf(text: string): Section[] {
  const lines = text.includes("\n") ? linesOf(text) : splitAtTags(text);
  const sections: Section[] = [{ lines: [], fences: [] }];
  let marker: string | undefined;
  lines.forEach((whole, index) => {
    let [section, line] = [sections.at(-1)!, whole];
    const tag = marker ? null : TAG.exec(line.text);
    if (tag && !isDecorator(tag[2]!, section, lines, index)) {
      section = { tag: { name: tag[2]!, start: line.start + tag[1]!.length }, lines: [], fences: [] };
      sections.push(section);
      const rest = line.text.slice(tag[0].length).replace(/^:?[ \t]*(?:<caption>.*<\/caption>[ \t]*(?=```|~~~))?/, "");
      line = { text: rest, start: line.end - rest.length, end: line.end };
    }
    section.lines.push(line);
    if (marker) {
      section.fences.at(-1)!.push(line);
      if (closesFence(line.text.replace(/^[ \t>]*/, ""), marker)) marker = undefined;
    } else {
      marker = FENCE_OPENING.exec(line.text.replace(/^(?:[ \t>]|[-+*] |\d+[.)] )*/, ""))?.[0];
      if (marker) section.fences.push([line]);
    }
  });
  return sections;
}

/** On a comment's only line, tags follow one another. */
function splitAtTags(text: string): Line[] {
  let start = 0;
  return text.split(/(?<=\s)(?=@(?:example|param|returns?|see|throws|deprecated|since|default)\s)/).map((part) => {
    start += part.length;
    return { text: part, start: start - part.length, end: start };
  });
}

function isDecorator(name: string, section: Section, lines: readonly Line[], index: number): boolean {
  if (section.tag?.name !== "example" || section.fences.length > 0 || name === "example") return false;
  const code = section.lines.map((line) => line.text).join("\n");
  const insideBraces = code.split("{").length > code.split("}").length;
  if (insideBraces && indentOf(lines[index]!) > 0) return true;
  const following = lines
    .slice(index)
    .map((line) => line.text)
    .join("\n");
  const onClass = /^(?:\s*@[\w.]+(?:\(.*\))?)+\s+(?:export |default |abstract )*class\s/.test(following);
  return onClass && (!BARE_TAGS.has(name.toLowerCase()) || new RegExp(`\\b${name}\\b`).test(code));
}
