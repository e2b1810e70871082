// Damages texts at random, as a slip of the hand or a bad merge would, to fuzz the code that reads them.
import { randomFrom } from "./random.js";

/** A word, a run of spaces, a line break, or a run of one other character, such as a fence's marker. */
const TOKEN = /[\w$]+|[ \t]+|\r?\n|([^])\1*/g;
const MOST_EDITS = 3;

const tokensOf = (text) => text.match(TOKEN) ?? [];
const linesOf = (text) => text.split(/(?<=\n)/);

/** Replaces a few neighbours among `pieces` by what `change` makes of them, and gives the whole text. */
function changeSome(pieces, random, change) {
  const start = random(pieces.length || 1);
  const length = 1 + random(3);
  return pieces.toSpliced(start, length, ...change(pieces.slice(start, start + length))).join("");
}

/** Each takes a text, and gives it changed. `other` is a second text, to take pieces from. */
const EDITS = {
  deleteTokens: (text, { random }) => changeSome(tokensOf(text), random, () => []),
  duplicateTokens: (text, { random }) => changeSome(tokensOf(text), random, (some) => [...some, ...some]),
  swapTokens: (text, { random }) => changeSome(tokensOf(text), random, (some) => some.toReversed()),
  replaceTokens: (text, { random, pick, other }) => changeSome(tokensOf(text), random, () => [pick(tokensOf(other))]),
  deleteCharacters: (text, { random }) => changeSome(text.split(""), random, () => []),
  deleteLines: (text, { random }) => changeSome(linesOf(text), random, () => []),
  spliceLine: (text, { random, pick, other }) =>
    changeSome(linesOf(text), random, (some) => [pick(linesOf(other)), ...some]),
  truncate: (text, { random }) => text.slice(0, random(text.length + 1)),
};

/** Finds the patterns that take quadratic time or worse, and the recursion that overflows the stack. */
function repeatPiece(text, { random, pick, longest }) {
  const pieces = pick([tokensOf(text), tokensOf(text), text.split("")]);
  return changeSome(pieces, random, (some) => ["".padEnd(longest, some.join("")), ...some]);
}

/**
 * Gives `count` texts, each one of `texts` with a few edits. One seed always gives the same ones. In about one of ten,
 * a short piece is repeated until it is `longest` characters long.
 */
export function* mutationsOf(texts, { seed, count, longest = 2000 }) {
  const random = randomFrom(seed);
  const pick = (items) => items[random(items.length || 1)] ?? "";
  for (let made = 0; made < count; made++) {
    const tools = { random, pick, longest, other: pick(texts) };
    const edits = Array.from({ length: 1 + random(MOST_EDITS) }, () => pick(Object.values(EDITS)));
    if (random(10) === 0) edits[edits.length - 1] = repeatPiece;
    yield edits.reduce((text, edit) => edit(text, tools), pick(texts));
  }
}
