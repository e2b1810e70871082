import { pickLines, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Line } from "../../base/text/lines.ts";
import { closesFence, FENCE_OPENING, type Block, type Fence } from "./block.ts";

/** A line that may begin HTML, a rule, front matter, an underline, or a nested fence or heading. */
const NEEDS_REMARK = /^[\s>*+\-\d.)]*(?:[<#]|```|~~~)|^[\s>]*(?:-+|=+|\+\+\+)\s*$/;

/** Words and simple code spans, which read the same when parsed. */
const PLAIN_HEADING = /^(#{1,6})[ \t]+((?:[^`*_[\]<&\\#\0]|`[^`\s](?:[^`]*[^`\s])?`(?!`))*)$/;

/**
 * A shortcut for Markdown whose fences and headings all begin in the first column, as in most doc comments. remark
 * costs about a millisecond a comment. Whatever is not certain gives `undefined`, and remark decides.
 */
export function plainBlocks(markdown: Excerpt): Block[] | undefined {
  const lines = linesOf(markdown.text);
  const blocks: Block[] = [];
  for (let index = 0; index < lines.length; index++) {
    const { text } = lines[index]!;
    const marker = FENCE_OPENING.exec(text)?.[0];
    const heading = text.length < 500 && PLAIN_HEADING.exec(text);
    if (marker) {
      const close = closingLine(lines, index, marker);
      if (close === undefined) return undefined;
      blocks.push(fence(markdown, lines.slice(index, close + 1), marker));
      index = close;
    } else if (heading) {
      blocks.push({ kind: "heading", depth: heading[1]!.length, text: heading[2]!.replaceAll("`", "") });
    } else if (NEEDS_REMARK.test(text)) {
      return undefined;
    } else if (/[^ \t]/.test(text) && blocks.at(-1)?.kind !== "prose") {
      blocks.push({ kind: "prose" });
    }
  }
  return blocks;
}

function closingLine(lines: Line[], open: number, marker: string): number | undefined {
  for (let index = open + 1; index < lines.length; index++) {
    if (closesFence(lines[index]!.text.replace(/^ {1,3}/, ""), marker)) return index;
  }
  return undefined;
}

function fence(markdown: Excerpt, lines: Line[], marker: string): Fence {
  const [first, last] = [lines[0]!, lines.at(-1)!];
  return {
    kind: "fence",
    range: { start: first.start, end: last.end },
    info: { start: first.start + marker.length, end: first.end },
    code: pickLines(markdown, lines.slice(1, -1), () => 0),
    close: last.start + last.text.indexOf(marker),
  };
}
