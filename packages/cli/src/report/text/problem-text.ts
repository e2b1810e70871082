import type { Problem } from "tskeptic/service";
import { codeFrame } from "./code-frame.ts";
import { difference } from "./difference.ts";
import { oneLine, printable } from "./printable.ts";
import type { TextLayout } from "./layout.ts";
import { hanging } from "./width.ts";
import { pluralize, formatPlace, paragraphs, splitFirstLine } from "./wording.ts";

const MAX_FRAMES = 8;

/** The message's first line, after the compiler's code. */
export function headline(problem: Problem): string {
  const { first } = messageLines(problem);
  return problem.code ? `${oneLine(problem.code)}: ${first}` : first;
}

/** All that follows the headline: the rest of the message, the code frame, the diff and the stack. */
export function detailLines(problem: Problem, layout: TextLayout): string[] {
  const { stated, actual } = problem;
  return paragraphs([
    messageLines(problem).rest,
    codeFrame(problem, layout),
    stated === undefined || actual === undefined ? [] : difference(stated, actual, layout.palette),
    stackLines(problem).map(layout.palette.dim),
  ]);
}

export function hintLines(problem: Problem, layout: TextLayout): string[] {
  const hint = hintOf(problem);
  return [
    ...(hint ? labelled("hint:", hint, layout) : []),
    ...(problem.kind === "mismatch" ? [] : fixLines(problem, layout)),
  ];
}

/** A stated result is as often right as its code is, so neither is presented as the cure. */
export function hintOf({ kind, hint, fixes }: Problem): string | undefined {
  if (kind !== "mismatch") return hint;
  const update = fixes ? ", and --update rewrites it" : "";
  const readings = `Either the code is wrong, in the example or the library, or else the stated result is${update}.`;
  return hint ? `${hint} ${readings}` : readings;
}

function fixLines({ fixes = [] }: Problem, layout: TextLayout): string[] {
  const [first] = fixes;
  if (!first) return [];
  const titles = [...new Set(fixes.map(({ title }) => title))].join(", or ");
  return labelled("fix:", first.safe ? `${first.title} (--fix does this)` : `Perhaps: ${titles}`, layout);
}

function labelled(label: string, text: string, { palette, wrapAt }: TextLayout): string[] {
  return hanging(`${palette.cyan(label)} `, label.length + 1, printable(text).split("\n"), wrapAt);
}

/** Empty lines that directly follow the first line are dropped, since the layout puts its own there. */
export function messageLines({ message }: Problem): { first: string; rest: string[] } {
  return splitFirstLine(printable(message).trim().replace(/\n+/, "\n"));
}

function stackLines({ stack = [], file, line }: Problem): string[] {
  // A stack that never leaves the marked line adds nothing to the code frame.
  if (stack.every((frame) => frame.file === file && frame.line === line)) return [];
  const lines = stack
    .slice(0, MAX_FRAMES)
    .map((frame) => (frame.name ? `at ${oneLine(frame.name)} (${formatPlace(frame)})` : `at ${formatPlace(frame)}`));
  return stack.length > MAX_FRAMES ? [...lines, `… ${pluralize(stack.length - MAX_FRAMES, "more frame")}`] : lines;
}
