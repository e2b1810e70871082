// What the sites share for working on text before remark has parsed it.
import { pickLines, without, type Excerpt } from "../../base/text/excerpt.ts";
import { linesOf, type Line, type Range } from "../../base/text/lines.ts";
import { closesFence, openingMarker } from "../markdown/block.ts";

export interface PageLine extends Line {
  indent: number;
  /** The line that opened the fence that this one is part of. For an opening line, it is itself. */
  opening?: PageLine;
  /** On an opening line: the info string, and the line that closes the fence. */
  info?: string;
  closing?: PageLine;
}

/** A closing marker may be indented by this much more than the opening one. */
const MAX_CLOSING_INDENT = 3;
const ITEM_MARK = /^(?:[-+*]|\d+[.)]) +/;

/** A page's lines, each with the fence that it is in. Unlike remark, this takes a fence at any indentation. */
export function pageLines(text: string): PageLine[] {
  let open: { line: PageLine; marker: string; column: number } | undefined;
  return linesOf(text).map((plain) => {
    const line: PageLine = { ...plain, indent: plain.text.search(/[^ \t]|$/) };
    const content = line.text.slice(line.indent);
    if (open) {
      line.opening = open.line;
      if (line.indent <= open.column + MAX_CLOSING_INDENT && closesFence(content, open.marker)) {
        open.line.closing = line;
        open = undefined;
      }
      return line;
    }
    const afterMark = content.replace(ITEM_MARK, "");
    const marker = openingMarker(afterMark);
    if (marker) {
      line.opening = line;
      line.info = afterMark.slice(marker.length).trim();
      open = { line, marker, column: line.text.length - afterMark.length };
    }
    return line;
  });
}

/** A page's text with tildes in place of all that is in a fence, so that all else keeps its offset. */
export function maskFences(text: string): string {
  return pageLines(text)
    .map((line) => (line.opening ? "~".repeat(line.text.length) : line.text))
    .join("\n");
}

/** Empties the opening and closing lines of the fences that hold Markdown, at any depth. */
export function unwrapFences(page: Excerpt, holdsMarkdown: (info: string, content: string) => boolean): Excerpt {
  let unwrapped = page;
  for (;;) {
    const { text } = unwrapped;
    const wrappers = pageLines(text).filter(
      ({ info, end, closing }) => info !== undefined && holdsMarkdown(info, text.slice(end, closing?.start)),
    );
    if (wrappers.length === 0) return unwrapped;
    const markers = wrappers.flatMap((line) => (line.closing ? [line, line.closing] : [line]));
    unwrapped = without(unwrapped, markers);
  }
}

/** Code less some of its lines. Their indexes start at 0. */
export function withoutLines(code: Excerpt, isRemoved: (line: Line, index: number) => boolean): Excerpt {
  const kept = linesOf(code.text).filter((line, index) => !isRemoved(line, index));
  return pickLines(code, kept, () => 0);
}

export function rangeOfMatch({ index, 0: text }: RegExpExecArray): Range {
  return { start: index, end: index + text.length };
}
