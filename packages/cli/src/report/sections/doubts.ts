import type { Doubt } from "@tskeptic/core";
import { DOUBTS, resultsShownAs } from "@tskeptic/service";
import type { Report, ReporterContext, Result } from "tskeptic/service";
import { EXCLUDE_ADVICE, excludableLines, excludeSetting, groupByDoubt } from "../text/doubt-text.ts";
import type { TextLayout } from "../text/layout.ts";
import { wrap } from "../text/width.ts";
import { indent, paragraphs } from "../text/wording.ts";
import { briefProblems } from "./brief-problems.ts";

/** "Worth a look": a line for each doubtful mistake, or for each page or folder of them, under its reason. */
export function doubtsSection(report: Report, layout: TextLayout, { showFragments }: ReporterContext): string[] {
  const doubtful = resultsShownAs(report.examples, "doubtful");
  // --show-fragments has printed each in full, so only the pages to exclude are left to say.
  const listed = showFragments ? doubtful.filter(({ exclude }) => exclude !== undefined) : doubtful;
  if (listed.length === 0) return [];
  return paragraphs([[layout.palette.bold("Worth a look")], doubtLines(listed, layout)]);
}

export function doubtLines(doubtful: readonly Result[], layout: TextLayout): string[] {
  const setting = excludeSetting(doubtful, layout.columns - "  ".length);
  return paragraphs([
    ...groupByDoubt(doubtful).map(({ doubt, results }) => groupLines(doubt, results, layout)),
    setting.length > 0 ? [...wrap(EXCLUDE_ADVICE, layout.wrapAt), ...indent(setting.map(layout.palette.cyan))] : [],
  ]);
}

function groupLines(doubt: Doubt, results: readonly Result[], layout: TextLayout): string[] {
  const single = results.filter(({ exclude }) => exclude === undefined);
  // A hint says how to fix an example, and these two kinds are not to be fixed in place.
  const withHint = doubt !== "history" && doubt !== "generated";
  return [
    ...wrap(`${doubt}: ${DOUBTS[doubt]}`, layout.wrapAt).map(layout.palette.yellow),
    ...briefProblems(single, layout, withHint).flat(),
    ...indent(excludableLines(results)),
  ];
}
