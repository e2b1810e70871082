import type { StatedOutput } from "../model/example.ts";
import { HOLDS, type Ruling } from "./form.ts";

/**
 * Compares a fence marked `output` with what its example printed. The fence is no StatedForm, since it is no comment
 * and is about no statement, but its Ruling is reported and corrected in the same way.
 */
export function judgeOutputFence(fence: StatedOutput, output: string): Ruling {
  const stated = trimLineEnds(fence.text);
  const actual = trimLineEnds(output);
  if (stated === actual) return HOLDS;
  return {
    kind: "mismatch",
    message: "The example printed something other than its stated output.",
    stated,
    actual,
    correction: { kind: "output", fence, actual },
  };
}

/** Editors strip the spaces at the end of a line, and a fence cannot show whether the last line has its end. */
function trimLineEnds(output: string): string {
  const lines = output.split(/\r?\n/).map((line) => line.trimEnd());
  return lines.join("\n").trimEnd();
}
