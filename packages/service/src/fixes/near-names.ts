// The names that a word may be a misspelling of.
import { nearMiss } from "@tskeptic/core";
import { distance } from "fastest-levenshtein";
import type { Certainty } from "./fix-kind.ts";
import type { Mistake, Subject } from "./subject.ts";

const SHORTEST_NAME = 4;
/** In a shorter word, one letter for another mostly makes another word, as with `left` and `lift`. */
const SHORTEST_WITH_WRONG_LETTER = 5;
const MOST_OFFERED = 4;

/** A name that the last commit had is no misspelling: it has been removed, and its neighbour does something else. */
export function namesNear(
  word: string,
  known: Iterable<string>,
  { doubt }: Mistake,
  { history }: Subject,
): { name: string; certainty: Certainty }[] {
  const isNear = (name: string): boolean =>
    name !== word && (name.toLowerCase() === word.toLowerCase() || nearMiss(word, [name]) !== undefined);
  const mayBeTypo = !doubt && !history.gone.includes(word);
  const near = [...new Set(known)].filter(isNear);
  const nearest = near.filter((name) => isTypo(word, name) || distance(word, name) === 1);
  return (nearest.length > 0 ? nearest : near)
    .slice(0, MOST_OFFERED)
    .map((name) => ({ name, certainty: mayBeTypo && isTypo(word, name) ? "likely" : "doubtful" }));
}

/** Whether one slip of the hand tells them apart. `getItem` and `setItem` are as near, and are two names. */
function isTypo(word: string, name: string): boolean {
  if (word.toLowerCase() === name.toLowerCase()) return true;
  if (Math.min(word.length, name.length) < SHORTEST_NAME || digitsOf(word) !== digitsOf(name)) return false;
  const [ours = [], theirs = []] = [word, name].map((text) => text.split(/(?=\p{Lu})|[^\p{L}\d]+/u));
  const differing = ours.flatMap((part, index) => (part === theirs[index] ? [] : [[part, theirs[index] ?? ""]]));
  const [[a = "", b = ""] = []] = differing;
  return ours.length === theirs.length && differing.length === 1 && isOneSlipApart(a, b);
}

function isOneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (a[at] === b[at]) at++;
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
  if (isSwap) return true;
  if (at === 0 || Math.max(a.length, b.length) < SHORTEST_NAME) return false;
  if (a.length === b.length) return a.length >= SHORTEST_WITH_WRONG_LETTER && a.slice(at + 1) === b.slice(at + 1);
  return a.slice(at + 1) === b.slice(at) || a.slice(at) === b.slice(at + 1);
}

function digitsOf(word: string): string {
  return word.replace(/\D/g, "");
}
