import { MOST_EDITS, nearMiss, withinEdits } from "../../base/text/suggest.ts";
import type { FreeName } from "../../model/outline.ts";

/** Shorter names are one letter from too many others. A name that is called is less likely a variable. */
const SHORTEST_CALL = 4;
const SHORTEST_VALUE = 5;
/** In words. Shorter names, such as `getUserName` and `getPostName`, differ by one on purpose. */
const LONG_NAME = 4;

/** The known name that this one is a slip for. */
export function misspelt(
  { name, called, asValue }: Omit<FreeName, "asType">,
  known: readonly string[],
): string | undefined {
  if (name.length < (called ? SHORTEST_CALL : SHORTEST_VALUE)) return undefined;
  const near = known.filter((word) => word !== name && Math.abs(word.length - name.length) <= MOST_EDITS);
  // A variable may be named for its class, so a first letter of another case is a slip only in a type.
  const miscased = near.find((word) => word.toLowerCase() === name.toLowerCase() && (word[0] === name[0] || !asValue));
  if (miscased) return miscased;
  const close = withinEdits(name, near);
  if (!nearMiss(name, close)) return undefined;
  return nearMiss(
    name,
    close.filter((word) => !isAnotherName(word, name, called)),
  );
}

/** Whether a name is another without its leading `$`, or is a long one with one of its inner words changed. */
export function isVariantOf(name: string, other: string): boolean {
  const [ours = [], theirs = []] = [name, other].map(wordsOfName);
  const [changed = 0, more] = ours.flatMap((word, index) => (word === theirs[index] ? [] : index));
  const isInner = more === undefined && changed > 0 && changed < ours.length - 1;
  return other === `$${name}` || (isInner && ours.length === theirs.length && ours.length >= LONG_NAME);
}

function wordsOfName(name: string): string[] {
  return name.split(/(?=\p{Lu})/u);
}

/** Whether two names differ as authors mean them to: by a plural, a number, a capital, or a whole word. */
function isAnotherName(a: string, b: string, called: boolean): boolean {
  if (a.toLowerCase() === b.toLowerCase() || (a[0] !== b[0] && a[0]?.toLowerCase() === b[0]?.toLowerCase())) {
    return true;
  }
  const [first = "", second = ""] = [a, b].map(stemOf);
  if (!called && (first.includes(second) || second.includes(first))) return true;
  if (a.replace(/\d+/g, "") === b.replace(/\d+/g, "")) return true;
  const [ours = [], theirs = []] = [a, b].map(wordsOfName);
  const differing = ours.findIndex((word, index) => word !== theirs[index]);
  const [word = "", other = ""] = [ours, theirs].map((words) => words[differing]);
  // Words of a letter or two, as in `onMounted` and `isMounted` or `pointA` and `pointB`, are near by chance.
  return ours.length > 1 && (ours.length !== theirs.length ? !called : Math.max(word.length, other.length) <= 2);
}

function stemOf(word: string): string {
  return word.toLowerCase().replace(/(?:ies|y|e?s|e)$/, "");
}
