import { chainBefore, type Source } from "@tskeptic/core";

/** The most examples in one Program. It lets the first run before the last are assembled. */
const EXAMPLES_PER_PROGRAM = 2000;
/** Each block of a chain repeats all those before it, and the compiler needs about 150 bytes for each character. */
const REPEATED_CHARACTERS_PER_PROGRAM = 100_000;

function repeatedLengthOf({ example, extraction }: Source): number {
  const chain = example.attributes.continues ? chainBefore(example, extraction.examples) : [];
  return chain.reduce((sum, { code }) => sum + code.text.length, 0);
}

/** Divides examples, in order, into groups that are small enough to share a Program. */
export function programGroupsOf<S extends Source>(sources: readonly S[]): S[][] {
  const groups: S[][] = [];
  let repeated = 0;
  for (const source of sources) {
    const last = groups.at(-1);
    const hasRoom = last && last.length < EXAMPLES_PER_PROGRAM && repeated < REPEATED_CHARACTERS_PER_PROGRAM;
    if (hasRoom) last.push(source);
    else groups.push([source]);
    repeated = (hasRoom ? repeated : 0) + repeatedLengthOf(source);
  }
  return groups;
}
