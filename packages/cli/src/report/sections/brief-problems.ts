import { groupBy } from "@tskeptic/core";
import type { Problem, Result } from "../../model/report.ts";
import type { TextLayout } from "../text/layout.ts";
import { printable } from "../text/printable.ts";
import { messageLines } from "../text/problem-text.ts";
import { clip, widthOf, wrap } from "../text/width.ts";
import { formatPlace, indent, pluralize } from "../text/wording.ts";

const MARGIN = "  ";
const HANGING_MARGIN = "      ";
/** With less room than this after its place, a message would be cut before it said anything. */
const MIN_MESSAGE_WIDTH = 60;
/** In a log, where a line may be of any length. The compiler's messages can spell out whole types. */
const MAX_MESSAGE_WIDTH = 160;

/** The place and the message of each example's first problem. Examples that share it share an entry. */
export function briefProblems(results: readonly Result[], layout: TextLayout, withHint: boolean): string[][] {
  const problems = results.flatMap(({ problems }) => problems[0] ?? []);
  const shared = groupBy(problems, (problem) => `${formatPlace(problem)} ${problem.message} ${problem.hint}`);
  return Array.from(shared.values(), (group) => {
    const [problem] = group;
    const place = formatPlace(problem) + (group.length > 1 ? ` (${pluralize(group.length, "example")})` : "");
    return entryLines(place, messageLines(problem).first, withHint ? hintOf(problem) : "", layout);
  });
}

function hintOf({ hint = "" }: Problem): string {
  return printable(hint).trim().replace(/\s+/g, " ");
}

/** A log gets one line. A terminal cuts the message to fit, but never the hint. */
function entryLines(place: string, message: string, hint: string, { palette, wrapAt }: TextLayout): string[] {
  const opening = MARGIN + palette.cyan(place);
  if (wrapAt === Infinity) return [`${opening} ${clip(message, MAX_MESSAGE_WIDTH)} ${hint}`.trimEnd()];

  const roomBeside = wrapAt - widthOf(`${MARGIN}${place} `);
  const roomBelow = wrapAt - HANGING_MARGIN.length;
  const hintLines = hint ? indent(wrap(hint, roomBelow), HANGING_MARGIN) : [];
  const fitsBeside = roomBeside >= Math.min(MIN_MESSAGE_WIDTH, widthOf(clip(message, wrapAt)));
  if (fitsBeside) return [`${opening} ${clip(message, roomBeside)}`, ...hintLines];
  return [opening, HANGING_MARGIN + clip(message, roomBelow), ...hintLines];
}
