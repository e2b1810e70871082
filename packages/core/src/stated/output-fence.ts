import type { StatedOutput } from "../model/example.ts";
import { HOLDS, refused, unchecked, type Correction, type Ruling } from "./form.ts";
import { matchesSequence } from "./match-sequence.ts";
import { outputDifferences } from "./output-differences.ts";
import { isGapLine, trimmedLines } from "./printed-text.ts";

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
  const stated = statedLines.join("\n");
  const actual = actualLines.join("\n");
  return {
    kind: "mismatch",
    message: "The example printed something other than its stated output.",
    stated,
    actual,
    differences: [outputDifferences(stated, actual)],
    correction: hasGap ? refused("it leaves lines out") : correctionOf(fence, actualLines),
  };
}

function correctionOf(fence: StatedOutput, lines: readonly string[]): Correction {
  if (lines.some(isGapLine)) return refused("a line of the output is `...`, which would stand for any lines");
  return { kind: "output", fence, actual: lines.join("\n") };
}
