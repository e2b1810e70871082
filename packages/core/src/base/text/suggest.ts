import { closest, distance } from "fastest-levenshtein";

/** No misspelling is further from its word than this. */
export const MOST_EDITS = 2;

/** The known word that `word` is most likely a misspelling of. */
export function nearMiss(word: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const best = closest(word, known);
  const allowedEdits = best.length >= 8 ? MOST_EDITS : 1;
  const isNear = distance(word, best) <= allowedEdits || isTransposition(word, best);
  return isNear ? best : undefined;
}

/** Those of the known words that `nearMiss` could give. */
export function withinEdits(word: string, known: readonly string[]): string[] {
  return known.filter((other) => distance(word, other) <= MOST_EDITS);
}

function isTransposition(word: string, other: string): boolean {
  return distance(word, other) === 2 && sortedLetters(word) === sortedLetters(other);
}

export function sortedLetters(word: string): string {
  return Array.from(word).sort().join();
}
