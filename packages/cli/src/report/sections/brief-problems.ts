import { groupBy } from "@tskeptic/core";
import type { Result } from "tskeptic/service";
import type { TextLayout } from "../text/layout.ts";
import { hintLines, messageLines } from "../text/problem-text.ts";
import { clip, widthOf } from "../text/width.ts";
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
    const hint = withHint ? hintLines(problem, { ...layout, wrapAt: layout.wrapAt - HANGING_MARGIN.length }) : [];
    return entryLines(place, messageLines(problem).first, hint, layout);
  });
}

/** A log gets one line. A terminal cuts the message to fit, but never the hint. */
function entryLines(place: string, message: string, hint: string[], { palette, wrapAt }: TextLayout): string[] {
  const opening = MARGIN + palette.cyan(place);
  if (wrapAt === Infinity) {
    return [[opening, clip(message, MAX_MESSAGE_WIDTH), ...hint.map((line) => line.trim())].join(" ")];
  }
  const roomBeside = wrapAt - widthOf(`${MARGIN}${place} `);
  const fitsBeside = roomBeside >= Math.min(MIN_MESSAGE_WIDTH, widthOf(clip(message, wrapAt)));
  if (fitsBeside) return [`${opening} ${clip(message, roomBeside)}`, ...indent(hint, HANGING_MARGIN)];
  return [opening, ...indent([clip(message, wrapAt - HANGING_MARGIN.length), ...hint], HANGING_MARGIN)];
}
