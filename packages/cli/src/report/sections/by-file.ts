import { VFile } from "vfile";
import { reporter } from "vfile-reporter";
import { compare } from "../../model/order.ts";
import type { Place } from "../../model/report.ts";
import { oneLine } from "../text/printable.ts";
import type { View } from "../text/view.ts";
import { wrap } from "../text/width.ts";
import { indent, paragraphs } from "../text/wording.ts";

export const BODY_INDENT = "    ";

/** Something to say about a place. Its text must already be printable. */
export interface Entry {
  place: Place;
  level: "error" | "warning" | "info";
  headline: string;
  body: readonly string[];
}

const FATAL = { error: true, warning: false, info: undefined };

/** Lays entries out under their files' names, in order of path and position. */
export function groupByFile(entries: readonly Entry[], { palette, wrapAt }: View): string[] {
  const files = new Map<string, VFile>();
  const margin = entries.reduce(
    (widest, { place, level }) => Math.max(widest, `${place.line}:${place.column} ${level} `.length),
    0,
  );
  for (const { place, level, headline, body } of entries) {
    const file = files.get(place.file) ?? new VFile({ path: oneLine(place.file) });
    files.set(place.file, file);
    const [first, ...rest] = wrap(headline, wrapAt - margin);
    const reason = [first, ...indent([...rest, ...body], BODY_INDENT), ...(body.length > 1 ? [""] : [])].join("\n");
    file.message(reason, { place: { line: place.line, column: place.column } }).fatal = FATAL[level];
  }

  // One file at a time: together, vfile-reporter would sort them by locale, unlike the rest of the report.
  const sorted = [...files].sort(([a], [b]) => compare(a, b));
  return paragraphs(
    sorted.map(([, file]) => {
      const lines = reporter(file, { color: palette.coloured }).split("\n");
      // It ends with a count of errors and warnings, which is the summary's job.
      if (file.messages.some(({ fatal }) => fatal !== undefined)) lines.pop();
      while (lines.at(-1) === "") lines.pop();
      return lines;
    }),
  );
}
