import { isIgnored } from "../model/attributes.ts";
import type { Example } from "../model/example.ts";

function canBeContinued({ attributes, invalid, twoslash }: Example): boolean {
  return (
    !(invalid ?? attributes.compileFail ?? attributes.shouldThrow ?? twoslash?.suppressed) && !isIgnored(attributes)
  );
}

/** The examples that `example` would follow on from, in order, if it were marked `continue`. */
export function chainBefore(example: Example, examples: readonly Example[]): Example[] {
  const chain: Example[] = [];
  for (let index = examples.indexOf(example) - 1; index >= 0; index--) {
    const earlier = examples[index]!;
    if (!canBeContinued(earlier)) continue;
    chain.push(earlier);
    if (!earlier.attributes.continues) break;
  }
  return chain.reverse();
}
