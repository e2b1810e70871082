import type { Place } from "tskeptic/service";
import { escapeControls } from "./printable.ts";
import type { TextLayout } from "./layout.ts";
import { clip, widthOf } from "./width.ts";

const LINES_BEFORE = 2;
const LINES_AFTER = 1;
const MINIMUM_ROOM = 20;

/** Tabs become spaces: a tab's width depends on its column, which would move the text away from the marker. */
const show = (text: string): string => escapeControls(text).replaceAll("\t", "    ");

/** The document's lines around a place, with the place marked. Empty when the document has no such line. */
export function codeFrame(place: Place, layout: TextLayout): string[] {
  const lines = layout.linesOf(place.file);
  if (lines?.[place.line - 1] === undefined) return [];

  // Blank lines at either end of the frame are left out.
  const isBlank = (line: number): boolean => !lines[line - 1]?.trim();
  let first = Math.max(1, place.line - LINES_BEFORE);
  let last = Math.min(lines.length, place.line + LINES_AFTER);
  while (first < place.line && isBlank(first)) first++;
  while (last > place.line && isBlank(last)) last--;

  const { dim, red } = layout.palette;
  const digits = String(last).length;
  const gutter = (label: number | ""): string => dim(`${String(label).padStart(digits)} |`);
  const room = Math.max(MINIMUM_ROOM, layout.columns - digits - ">  | ".length);

  const frame: string[] = [];
  for (const [index, source] of lines.slice(first - 1, last).entries()) {
    const line = first + index;
    if (line === place.line) {
      const { text, offset, width } = fitMarkedLine(source, place, room);
      frame.push(`${red(">")} ${gutter(line)} ${text}`);
      frame.push(`  ${gutter("")} ${" ".repeat(offset)}${red("^".repeat(width))}`);
    } else {
      frame.push(`  ${gutter(line)} ${clip(show(source), room)}`);
    }
  }
  return frame.map((line) => line.trimEnd());
}

/** Fits the marked line into `room` columns with the place in sight, and says which columns to mark. */
function fitMarkedLine(line: string, place: Place, room: number): { text: string; offset: number; width: number } {
  const start = place.column - 1;
  const spansLines = (place.endLine ?? place.line) > place.line;
  const end = spansLines ? line.length : (place.endColumn ?? place.column) - 1;

  const rest = show(line.slice(start));
  // Up to half of the room is kept for the place and what follows it.
  const reserved = widthOf(clip(rest, Math.floor(room / 2)));
  const before = clip(show(line.slice(0, start)), room - Math.max(1, reserved), "end");
  const offset = widthOf(before);
  const width = widthOf(clip(show(line.slice(start, end)), room - offset));
  return { text: before + clip(rest, room - offset), offset, width: Math.max(1, width) };
}
