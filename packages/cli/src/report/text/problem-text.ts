import type { Problem } from "tskeptic/service";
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

export function hintLines({ hint }: Problem, { palette, wrapAt }: TextLayout): string[] {
  if (!hint) return [];
  const lines = printable(hint)
    .split("\n")
    .flatMap((line) => wrap(line, wrapAt - "hint: ".length));
  return lines.map((line, index) => (index === 0 ? `${palette.cyan("hint:")} ${line}` : `      ${line}`));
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
