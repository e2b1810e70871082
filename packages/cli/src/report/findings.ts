import { byPlace } from "../model/order.ts";
import type { Problem, Result } from "../model/report.ts";
import { failures } from "./standing.ts";

/** After the first few, an example's compile errors are mostly consequences of those. */
const MAX_COMPILE_ERRORS = 3;

/** A problem as it is shown: once, however many examples it fails. */
export interface Finding {
  problem: Problem;
  examples: [Result, ...Result[]];
  /** Set on the last finding about an example, which carries its output and the command to rerun it. */
  closing?: { omitted: number };
}

/** The problems of the failed examples, with shared ones merged and cascades cut short. */
export function collectFindings(results: readonly Result[]): Finding[] {
  const failed = failures(results);
  const findings = new Map<string, Finding>();
  for (const result of failed) {
    for (const problem of result.problems) {
      const finding = findings.get(identify(problem));
      if (!finding) findings.set(identify(problem), { problem, examples: [result] });
      else if (finding.examples.at(-1) !== result) finding.examples.push(result);
    }
  }

  const all = [...findings.values()];
  const cascades = new Map<Result, number>();
  const shown = all.filter(({ problem, examples: [first] }) => {
    if (problem.kind !== "compile-error") return true;
    const seen = (cascades.get(first) ?? 0) + 1;
    cascades.set(first, seen);
    return seen <= MAX_COMPILE_ERRORS;
  });

  shown.sort((a, b) => byPlace(a.problem, b.problem));
  for (const [result, last] of new Map(shown.map((finding) => [finding.examples[0], finding]))) {
    last.closing = { omitted: Math.max(0, (cascades.get(result) ?? 0) - MAX_COMPILE_ERRORS) };
  }
  return shown;
}

function identify({ file, line, column, message, actual }: Problem): string {
  return JSON.stringify([file, line, column, message, actual]);
}
