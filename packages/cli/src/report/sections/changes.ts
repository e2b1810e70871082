import type { Report } from "tskeptic/service";
import { oneLine } from "../text/printable.ts";
import type { TextLayout } from "../text/layout.ts";
import { pluralize, indent } from "../text/wording.ts";

export function rewrittenSection({ updated = [] }: Report, { palette }: TextLayout): string[] {
  if (updated.length === 0) return [];
  return [palette.bold(`Rewrote ${pluralize(updated.length, "file")}`), ...indent(updated.map(oneLine))];
}

/** What `--changed` compared, and why it tested every example, if it did. */
export function changedFiles({ changed }: Report): string[] {
  if (!changed) return [];
  const { files, since, everything } = changed;
  const why = everything === undefined ? [] : [`Every example is affected, since ${oneLine(everything)}`];
  return [`${pluralize(files, "file")} since ${oneLine(since)}`, ...why];
}
