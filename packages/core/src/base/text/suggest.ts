import { closest, distance } from "fastest-levenshtein";

/** The known word that `word` is most likely a misspelling of. */
export function nearMiss(word: string, known: readonly string[]): string | undefined {
  const best = closest(word, known);
  return distance(word, best) <= (best.length >= 8 ? 2 : 1) || isTransposition(word, best) ? best : undefined;
}

function isTransposition(word: string, other: string): boolean {
  return distance(word, other) === 2 && [...word].sort().join() === [...other].sort().join();
}
