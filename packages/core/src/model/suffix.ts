// The second reading tells apart the variables that an example declares under one name by a suffix.
const SUFFIX = /\$doctest\$\d+/g;

/** What is added to a name to make it another. */
export function suffixFor(number: number): string {
  return `$doctest$${number}`;
}

/** A name or a message, with every name as its author wrote it. */
export function withoutSuffixes(text: string): string {
  return text.replace(SUFFIX, "");
}
