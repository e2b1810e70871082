// A comma, a bracket or a quote that is missing, or that is one too many.
import { insertion, removal, type Edit } from "../../base/text/edit.ts";
import { withEdits, type Broken, type Repair } from "./repaired.ts";
import { CLOSER_OF, unclosedIn, type Token } from "./tokens.ts";

/** A longer block may have one more for each so many tokens. */
const MOST_SLIPS = 2;
const TOKENS_PER_SLIP = 60;
/** The parser notices a slip within a token or two of it. */
const REACH = 2;
const STRAY = new Set([",", ";", "=", ".", ":"]);

export const slips: Repair = (broken) => {
  const slipsSoFar = broken.slips ?? 0;
  if (slipsSoFar >= MOST_SLIPS + Math.floor(broken.tokens.length / TOKENS_PER_SLIP)) return [];
  return slipEdits(broken).map((edit) => ({ ...withEdits(broken, [edit]), slips: slipsSoFar + 1 }));
};

/** The edits of one token at the error that may get past it, the likeliest first. */
export function slipEdits(broken: Broken): Edit[] {
  return [...inLiteral(broken), ...amongTokens(broken)];
}

/** A string ends before the punctuation that ends its line. A regular expression may have a slash too many. */
function inLiteral({ tokens, error }: Broken): Edit[] {
  const near = tokens.filter(({ start, end }) => start - REACH <= error.start && error.start <= end + REACH);
  return near.flatMap(({ text, start, end }): Edit[] => {
    const [mark = ""] = text;
    if (mark === "/" && text.length > 1) return [removal({ start: end - 1, end })];
    if (!["'", '"', "`"].includes(mark)) return [];
    const tail = /[\s,;)\]}]*$/.exec(text.slice(0, 200))?.[0] ?? "";
    return [insertion(start + Math.min(text.length, 200) - tail.length, mark), insertion(end, mark)];
  });
}

/** Commas go only inside brackets, or any row of words would parse. Brackets change only where they do not balance. */
function amongTokens({ tokens, error }: Broken): Edit[] {
  const found = tokens.findIndex(({ start }) => start >= error.start);
  const at = found < 0 ? tokens.length : found;
  const before = tokens[at - 1];
  const near = tokens.slice(Math.max(0, at - REACH), at + 1).reverse();
  const surplus = (opener: string): number => count(tokens, opener) - count(tokens, CLOSER_OF[opener] ?? "");
  const isStray = ({ text }: Token): boolean =>
    STRAY.has(text) || Object.entries(CLOSER_OF).some(([opener, closer]) => text === closer && surplus(opener) < 0);
  const removals = near.filter(isStray).map(removal);
  const [open, outer] = unclosedIn(tokens.slice(0, at))
    .reverse()
    .map(({ text }) => text);
  if (!before || open === undefined) return removals;

  // A brace that is missing at the very end is an excerpt cut short.
  const isCutShort = found < 0 && open === "{";
  const closers = surplus(open) > 0 && !isCutShort ? [CLOSER_OF[open] ?? ""] : [];
  if (open === "(" && outer === "(" && surplus(open) > 1) closers.push("))");
  const semicolonForComma = near.filter(({ text }) => text === ";").map((token) => ({ ...token, text: "," }));
  return [
    ...closers.map((closer) => insertion(before.end, closer)),
    insertion(before.end, ","),
    ...semicolonForComma,
    ...removals,
  ];
}

function count(tokens: readonly Token[], wanted: string): number {
  return tokens.filter(({ text }) => text === wanted).length;
}
