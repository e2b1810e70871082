import type { NonEmpty } from "@tskeptic/core";
import { byPlace } from "@tskeptic/service";
import type { Problem, Result } from "tskeptic/service";

/** After the first few, an example's compile errors are mostly consequences of those. */
const MAX_COMPILE_ERRORS = 3;

/** A problem as it is shown: once, however many examples it fails. It is shown under the first of them. */
export interface ShownProblem {
  problem: Problem;
  examples: NonEmpty<Result>;
  /** Set on the last problem shown under an example. The example's output and its rerun command follow that one. */
  footer?: { omittedCompileErrors: number };
}

/** The problems of some failed examples, in order of place. Each example shows only its first few compile errors. */
export function problemsToShow(failed: readonly Result[]): ShownProblem[] {
  const compileErrorCounts = new Map<Result, number>();
  const shown: ShownProblem[] = [];
  for (const item of mergeSharedProblems(failed)) {
    if (item.problem.kind === "compile-error") {
      const [example] = item.examples;
      const count = (compileErrorCounts.get(example) ?? 0) + 1;
      compileErrorCounts.set(example, count);
      if (count > MAX_COMPILE_ERRORS) continue;
    }
    shown.push(item);
  }
  shown.sort((a, b) => byPlace(a.problem, b.problem));

  const lastByExample = new Map(shown.map((item) => [item.examples[0], item]));
  for (const [example, last] of lastByExample) {
    const count = compileErrorCounts.get(example) ?? 0;
    last.footer = { omittedCompileErrors: Math.max(0, count - MAX_COMPILE_ERRORS) };
  }
  return shown;
}

/** A mistake in a template or in set-up code gives the same problem in every example that uses it. */
function mergeSharedProblems(failed: readonly Result[]): ShownProblem[] {
  const byKey = new Map<string, ShownProblem>();
  for (const result of failed) {
    for (const problem of result.problems) {
      const key = keyOf(problem);
      const known = byKey.get(key);
      if (!known) byKey.set(key, { problem, examples: [result] });
      else if (known.examples.at(-1) !== result) known.examples.push(result);
    }
  }
  return [...byKey.values()];
}

function keyOf({ file, line, column, message, actual }: Problem): string {
  return JSON.stringify([file, line, column, message, actual]);
}
