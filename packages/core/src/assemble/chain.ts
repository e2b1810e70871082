import { isIgnored } from "../model/attributes.ts";
import type { Example } from "../model/example.ts";

/** Whether later examples may build on this one: it is tested, and is meant to compile and to run to its end. */
function canBeContinued({ attributes, invalid, twoslash }: Example): boolean {
  const isMeantToFail = attributes.compileFail ?? attributes.shouldThrow ?? twoslash?.suppressed;
  return !invalid && !isMeantToFail && !isIgnored(attributes);
}

/** The examples that `example` would follow on from, in order, if it were marked `continue`. */
export function chainBefore(example: Example, examples: readonly Example[]): Example[] {
  const earlier = examples.slice(0, examples.indexOf(example)).filter(canBeContinued);
  const first = earlier.findLastIndex(({ attributes }) => !attributes.continues);
  return earlier.slice(Math.max(0, first));
}
