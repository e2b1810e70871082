import type { Place } from "../../model/report.ts";
import type { Paint } from "./palette.ts";
import { escapeControls } from "./printable.ts";
import type { View } from "./view.ts";
import { clip, widthOf } from "./width.ts";

const LINES_BEFORE = 2;
const LINES_AFTER = 1;
const MINIMUM_ROOM = 20;

/** A tab's width depends on where it lands, so only spaces keep the marker under its text. */
const show = (text: string): string => escapeControls(text).replaceAll("\t", "    ");

/** The document's lines around a place, with the place marked. Empty when the document has no such line. */
export function codeFrame(place: Place, view: View, paint: Paint = view.palette.red): string[] {
  const lines = view.linesOf(place.file);
  const marked = lines?.[place.line - 1];
  if (lines === undefined || marked === undefined) return [];

  let first = Math.max(1, place.line - LINES_BEFORE);
  let last = Math.min(lines.length, place.line + LINES_AFTER);
  while (first < place.line && !lines[first - 1]?.trim()) first++;
  while (last > place.line && !lines[last - 1]?.trim()) last--;

  const { dim } = view.palette;
  const digits = String(last).length;
  const gutter = (label: number | ""): string => dim(`${String(label).padStart(digits)} |`);
  const room = Math.max(MINIMUM_ROOM, view.columns - digits - ">  | ".length);

  const frame: string[] = [];
  for (let line = first; line <= last; line++) {
    if (line === place.line) {
      const { text, offset, width } = focus(marked, place, room);
      frame.push(`${paint(">")} ${gutter(line)} ${text}`);
      frame.push(`  ${gutter("")} ${" ".repeat(offset)}${paint("^".repeat(width))}`);
    } else {
      frame.push(`  ${gutter(line)} ${clip(show(lines[line - 1] ?? ""), room)}`);
    }
  }
  return frame.map((line) => line.trimEnd());
}

/** Fits the marked line into `room` columns with the place in sight, and says which columns to mark. */
function focus(line: string, place: Place, room: number): { text: string; offset: number; width: number } {
  const start = place.column - 1;
  const end = (place.endLine ?? place.line) > place.line ? line.length : (place.endColumn ?? place.column) - 1;

  const rest = show(line.slice(start));
  const reserved = widthOf(clip(rest, Math.floor(room / 2)));
  const before = clip(show(line.slice(0, start)), room - Math.max(1, reserved), "end");
  const offset = widthOf(before);
  const width = widthOf(clip(show(line.slice(start, end)), room - offset));
  return { text: before + clip(rest, room - offset), offset, width: Math.max(1, width) };
}
