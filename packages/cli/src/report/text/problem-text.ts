import type { Fix, Problem } from "tskeptic/service";
import { codeFrame } from "./code-frame.ts";
import { difference } from "./difference.ts";
import { oneLine, printable } from "./printable.ts";
import type { TextLayout } from "./layout.ts";
import { wrap } from "./width.ts";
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
  const { fixes = [] } = problem;
  const hint = hintOf(problem);
  const hasSafeFix = fixes.some(({ safe }) => safe);
  return [
    ...(hint ? labelled("hint:", hint, layout) : []),
    ...(problem.kind === "mismatch" ? [] : fixLines(hasSafeFix ? fixes.slice(0, 1) : fixes, layout)),
  ];
}

/** A stated result is as often right as its code is, so neither is presented as the cure. */
export function hintOf({ kind, hint, fixes }: Problem): string | undefined {
  if (kind !== "mismatch") return hint;
  const update = fixes ? ", and --update rewrites it" : "";
  const readings = `Either the code is wrong, in the example or the library, or else the stated result is${update}.`;
  return hint ? `${hint} ${readings}` : readings;
}

function fixLines(fixes: readonly Fix[], layout: TextLayout): string[] {
  const titles = [...new Set(fixes.map(({ title }) => title))].join(", or ");
  if (titles === "") return [];
  return labelled(
    "fix:",
    fixes.some(({ safe }) => safe) ? `${titles} (--fix does this)` : `Perhaps: ${titles}`,
    layout,
  );
}

function labelled(label: string, text: string, { palette, wrapAt }: TextLayout): string[] {
  const margin = " ".repeat(label.length + 1);
  const lines = printable(text)
    .split("\n")
    .flatMap((line) => wrap(line, wrapAt - margin.length));
  return lines.map((line, index) => (index === 0 ? `${palette.cyan(label)} ${line}` : margin + line));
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
