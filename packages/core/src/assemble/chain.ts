import { canBeContinued, type Example } from "../model/example.ts";

/** The examples that `example` would follow on from, in order, if it were marked `continue`. */
export function chainBefore(example: Example, examples: readonly Example[]): Example[] {
  const earlier = examples.slice(0, examples.indexOf(example)).filter(canBeContinued);
  const first = earlier.findLastIndex(({ attributes }) => !attributes.continues);
  return earlier.slice(Math.max(0, first));
}
