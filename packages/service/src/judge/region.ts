import { effectId, entryId, type Source } from "@tskeptic/core";
import type { Verdict } from "../model/verdict.ts";
import type { Trace } from "./trace.ts";

/** Amends the verdict on an included region by what its run shows. One with no duration counts as not run. */
export function judgeRegion(verdict: Verdict, { example: { region } }: Source, trace: Trace): Verdict {
  if (!region) return verdict;
  if (verdict.findings.length === 0) {
    const { duration, ...unrun } = verdict;
    return region.entries.every((_, index) => trace.observed(entryId(index))) ? verdict : unrun;
  }
  const [hint] = region.effects.flatMap(({ label }, index) => {
    const [thrown] = trace.observed(effectId(index))?.thrown ?? [];
    return thrown ? `This region may lack the effects of \`${label}\`, which threw ${thrown.text}` : [];
  });
  return { ...verdict, findings: verdict.findings.map((finding) => ({ ...finding, hint: finding.hint ?? hint })) };
}
