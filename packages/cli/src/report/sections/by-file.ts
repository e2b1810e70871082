import { VFile } from "vfile";
import { reporter } from "vfile-reporter";
import { groupBy } from "@tskeptic/core";
import { compare } from "@tskeptic/service";
import type { Place } from "tskeptic/service";
import { oneLine } from "../text/printable.ts";
import type { TextLayout } from "../text/layout.ts";
import { wrap } from "../text/width.ts";
import { indent, paragraphs } from "../text/wording.ts";

export const BODY_INDENT = "    ";

/** Something to say about a place. Its text must already be printable. */
export interface FileMessage {
  place: Place;
  level: "error" | "warning" | "info";
  headline: string;
  body: readonly string[];
}

/** vfile gives a message's level as its `fatal` field. */
const FATAL = { error: true, warning: false, info: undefined };

/** Lays messages out under their files' names, in order of path and position. */
export function groupByFile(messages: readonly FileMessage[], layout: TextLayout): string[] {
  const margin = messages.reduce((widest, message) => Math.max(widest, prefixWidth(message)), 0);
  const headlineWidth = layout.wrapAt - margin;
  // One file at a time: together, vfile-reporter would sort them by locale, unlike the rest of the report.
  const files = [...groupBy(messages, ({ place }) => place.file)].sort(([a], [b]) => compare(a, b));
  return paragraphs(files.map(([path, own]) => fileLines(path, own, headlineWidth, layout.palette.coloured)));
}

/** The width of what vfile-reporter puts before a headline. */
function prefixWidth({ place, level }: FileMessage): number {
  return `${place.line}:${place.column} ${level} `.length;
}

function fileLines(path: string, messages: readonly FileMessage[], headlineWidth: number, color: boolean): string[] {
  const file = new VFile({ path: oneLine(path) });
  for (const message of messages) {
    const { line, column } = message.place;
    const added = file.message(textOf(message, headlineWidth), { place: { line, column } });
    added.fatal = FATAL[message.level];
  }
  const lines = reporter(file, { color }).split("\n");
  // vfile-reporter ends with a count of errors and warnings, which is the summary's job.
  const endsWithCount = messages.some(({ level }) => level !== "info");
  if (endsWithCount) lines.pop();
  while (lines.at(-1) === "") lines.pop();
  return lines;
}

function textOf({ headline, body }: FileMessage, headlineWidth: number): string {
  const [first, ...rest] = wrap(headline, headlineWidth);
  const gapAfter = body.length > 1 ? [""] : [];
  return [first, ...indent([...rest, ...body], BODY_INDENT), ...gapAfter].join("\n");
}
