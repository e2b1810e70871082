import type { StatedOutput } from "../model/example.ts";
import { HOLDS, refused, unchecked, type Ruling } from "./form.ts";
import { matchesSequence } from "./match-sequence.ts";
import { differingLines, isGapLine, trimmedLines } from "./printed-text.ts";

/**
 * Compares a fence marked `output` with what its example printed. The fence is no StatedForm, since it is no comment
 * and is about no statement, but its Ruling is reported and corrected in the same way.
 */
export function judgeOutputFence(fence: StatedOutput, output: string): Ruling {
  const statedLines = trimmedLines(fence.text);
  const actualLines = trimmedLines(output);
  const hasGap = statedLines.some(isGapLine);
  if (hasGap && statedLines.every(isGapLine)) return unchecked("it leaves out every line");
  if (matchesSequence(statedLines, actualLines, isGapLine, (a, b) => a === b)) return HOLDS;
  const actual = actualLines.join("\n");
  return {
    kind: "mismatch",
    message: "The example printed something other than its stated output.",
    stated: statedLines.join("\n"),
    actual,
    differences: hasGap ? missingLines(statedLines, actualLines) : differingLines(statedLines, actualLines),
    correction: hasGap ? refused("it leaves lines out") : { kind: "output", fence, actual },
  };
}

/** The lines that a gap leaves out may vary freely, so only those that may be the stated ones are told apart. */
function missingLines(stated: readonly string[], actual: readonly string[]): string[] {
  const firstGap = stated.findIndex(isGapLine);
  const tailLength = stated.length - 1 - stated.findLastIndex(isGapLine);
  const head = differingLines(stated.slice(0, firstGap), actual.slice(0, firstGap));
  const tail = tailLength > 0 ? differingLines(stated.slice(-tailLength), actual.slice(-tailLength)) : [];
  const atEnds = [...head.map((line) => `head ${line}`), ...tail.map((line) => `tail ${line}`)];
  return atEnds.length > 0 ? atEnds : [actual.join("\n")];
}
