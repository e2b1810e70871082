import type { Report } from "tskeptic/service";
import { oneLine } from "../text/printable.ts";
import type { TextLayout } from "../text/layout.ts";
import { pluralize, indent } from "../text/wording.ts";

export function rewrittenSection({ updated = [] }: Report, { palette }: TextLayout): string[] {
  if (updated.length === 0) return [];
  return [palette.bold(`Rewrote ${pluralize(updated.length, "file")}`), ...indent(updated.map(oneLine))];
}
