// A comma, a bracket or a quote that is missing, or that is one too many. The parser seldom knows where it belongs, so
// every place is tried, and the types rule out what they can.
import { applyEdits, groupBy, IMPLICIT_ANY, insertion, removal, type Edit, type Language } from "@tskeptic/core";
import { CLOSER_OF, firstError, parse, slipEdits, tokensOf, unclosedIn, type Token } from "@tskeptic/core/parsing";
import type { Finding } from "../../model/verdict.ts";
import type { FixKind, Proposal } from "../fix-kind.ts";
import type { Subject } from "../subject.ts";

const MARK = /^[,;()[\]{}'"`]?$/;
const CLOSERS = Object.values(CLOSER_OF);
/** In a longer statement, or with more readings than this, the likeliest edit is only offered. */
const MOST_TOKENS = 400;
const MOST_READINGS = 8;

interface Slip {
  code: string;
  language: Language;
  tokens: Token[];
  /** Those of the top-level statement, up to the first after the error. */
  statement: Token[];
  /** The edits at the error itself. */
  nearest: Edit[];
  errorStart: number;
  lineEnd: number;
}

export const punctuation: FixKind = async (subject) => {
  const syntaxErrors = subject.mistakes.filter(({ cause }) => cause === "syntax");
  const slip = syntaxErrors.some(({ doubt }) => !doubt) ? slipIn(subject) : undefined;
  const { at } = syntaxErrors.find((mistake) => mistake.at.start === slip?.start && !mistake.doubt) ?? {};
  const readings = slip && at ? readingsOf(slip) : [];
  const [likeliest] = readings;
  if (!slip || !at || !likeliest) return [];

  const isTried = slip.statement.length <= MOST_TOKENS && readings.length <= MOST_READINGS;
  const sound = isTried ? await withoutTypeErrors(readings, slip, subject) : [];
  return (sound.length > 0 ? sound : [likeliest]).map((edit): Proposal => {
    const styled = inStyle(edit, slip);
    const certainty = sound.length > 0 && styled ? "likely" : "doubtful";
    return { title: titleOf(edit, slip), at, certainty, edits: [styled ?? edit] };
  });
};

/** The first syntax error. `start` is its place in the document. */
function slipIn(subject: Subject): (Slip & { start: number }) | undefined {
  const { code: excerpt, language } = subject.candidate.example;
  const { code } = subject;
  const error = firstError(code, language);
  if (!error) return undefined;
  const tokens = tokensOf(code, language);
  const upToError = tokens.filter(({ start }) => start <= error.start);
  const first = upToError.findLastIndex(
    ({ depth, startsLine, isName, start }) => depth <= 0 && startsLine && isName && start < error.start,
  );
  const nearest = slipEdits({ code: excerpt, language, assumed: [], error, tokens })
    .filter(({ start, end, text }) => MARK.test(text) && MARK.test(code.slice(start, end)))
    .map(({ start, end, text }) => ({ start, end, text }));
  return {
    code,
    language,
    tokens,
    statement: tokens.slice(Math.max(0, first), upToError.length + 1),
    nearest,
    errorStart: error.start,
    lineEnd: `${code}\n`.indexOf("\n", error.start),
    start: subject.locationOf({ start: error.start, end: error.start + 1 }).start,
  };
}

/** The edits that get as far as any, and past the error's line. Of those that give the same tree, the first is kept. */
function readingsOf(slip: Slip): Edit[] {
  const { code, language, nearest, lineEnd } = slip;
  const unparsedAfter = (edit: Edit): number => {
    const text = applyEdits(code, [edit]);
    return text.length - (firstError(text, language)?.start ?? text.length + 1);
  };
  const least = Math.min(...nearest.map(unparsedAfter));
  if (least >= code.length - lineEnd) return [];
  // In `f(a;)`, a comma would do as well as nothing.
  const isWithinLine = ({ end, text }: Edit): number => Number(text === "" && /^[ \t]*[^\s/]/.test(code.slice(end)));
  const edits = [
    ...optionalParentheses(slip),
    ...nearest.toSorted((a, b) => isWithinLine(b) - isWithinLine(a)),
    ...rivalsOf(slip),
  ];
  const trees = edits
    .filter((edit) => unparsedAfter(edit) <= least && !quotesSemicolon(edit, code))
    .map((edit) => ({ edit, tree: treeOf(applyEdits(code, [edit]), language) }));
  // Hardly anyone means the comma operator.
  const sequencesIn = ({ tree }: { tree: string }): number => tree.split('"SequenceExpression"').length;
  const fewest = Math.min(...trees.map(sequencesIn));
  const plausible = trees.filter((item) => sequencesIn(item) === fewest);
  return Array.from(groupBy(plausible, ({ tree }) => tree).values(), ([{ edit }]) => edit);
}

/** `new Map()` and `(x) => x` are the same trees without their parentheses. An author who wrote one meant both. */
function optionalParentheses({ statement, errorStart }: Slip): Edit[] {
  return statement.flatMap(({ text, start }, index) => {
    const beforeName = statement[index - 2];
    const name = statement[index - 1];
    const next = statement[index + 1];
    if (!name) return [];
    if (text === "=>") return beforeName?.text === "(" && name.isName ? insertion(name.end, ")") : [];
    if (text !== ")") return [];
    if (beforeName?.text === "new") return insertion(start, "(");
    // Parameters that the parser got past have both their parentheses.
    return next?.text === "=>" && errorStart <= next.start ? insertion(name.start, "(") : [];
  });
}

/** The same mark in any other place, and a colon where a comma would go. */
function rivalsOf({ tokens, statement, nearest, code }: Slip): Edit[] {
  if (statement.length > MOST_TOKENS) return [];
  const count = (mark: string): number => tokens.filter(({ text }) => text === mark).length;
  const ofBrackets = Object.entries(CLOSER_OF).flatMap(([opener, closer]) => {
    if (count(opener) === count(closer)) return [];
    const [surplus, lacking] = count(opener) > count(closer) ? [opener, closer] : [closer, opener];
    const removals = statement.filter((token) => token.text === surplus && !partsWords(token, code)).map(removal);
    return [...removals, ...statement.map(({ end }) => insertion(end, lacking))];
  });
  const ofQuotes = statement
    .filter(
      ({ text, end }) => /^["'`]/.test(text) && nearest.some((edit) => edit.start === end && edit.text === text[0]),
    )
    .flatMap(({ text, start }) =>
      Array.from(text.slice(1).matchAll(/\W/g), ({ index }) => insertion(start + 1 + index, text.charAt(0))),
    );
  const isInLine = ({ start, end, text }: Edit): boolean => text === "," && start === end && code[end] === " ";
  return [...ofBrackets, ...ofQuotes, ...nearest.filter(isInLine).map(({ start }) => insertion(start, ":"))];
}

/** Without its bracket, `add(1` would be one name. */
function partsWords({ start, end }: Token, code: string): boolean {
  return /^[\p{ID_Continue}$]{2}$/u.test(code.charAt(start - 1) + code.charAt(end));
}

function quotesSemicolon({ start, text }: Edit, code: string): boolean {
  return /^["'`]$/.test(text) && code[start - 1] === ";";
}

function treeOf(code: string, language: Language): string {
  const withoutPlaces = (key: string, value: unknown): unknown =>
    key === "range" || key === "loc" || typeof value === "bigint" ? undefined : value;
  return JSON.stringify(parse(code, language).program ?? code, withoutPlaces);
}

async function withoutTypeErrors(readings: readonly Edit[], slip: Slip, subject: Subject): Promise<Edit[]> {
  const { start, end } = subject.locationOf({ start: slip.statement[0]?.start ?? 0, end: slip.lineEnd });
  // In `doublesquare(2))`, the bracket that is too many has lost its partner.
  const known = [
    ...(await subject.api.exports()).keys(),
    ...slip.tokens.flatMap(({ isName, text }) => (isName ? text : [])),
  ];
  const hasStrayCloser = readings.some((edit) => CLOSERS.includes(slip.code.slice(edit.start, edit.end)));
  const mayLackOpener = ({ cause, error }: Finding): boolean =>
    hasStrayCloser &&
    cause === "undefined-name" &&
    known.some((name) => name !== error?.text && error?.text.startsWith(name));
  const trials = readings.map(async (edit) => {
    const errors = await subject.errorsAfter([edit]);
    const inStatement = errors.filter(({ at }) => start <= at.start && at.start <= end);
    const isWrong = inStatement.some(
      ({ cause, error }) => cause === "syntax" || (cause === "type-error" && !IMPLICIT_ANY.has(error?.code ?? 0)),
    );
    return isWrong || inStatement.some(mayLackOpener) ? [] : edit;
  });
  return (await Promise.all(trials)).flat();
}

/** A closing bracket is spaced as its opening one is. `undefined` if there is no telling how the author would put it. */
function inStyle(edit: Edit, { tokens, code }: Slip): Edit | undefined {
  // In `{ state[key]: 1 }`, no comma has been left out.
  if (edit.text === "," && edit.start === edit.end && /\S/.test(code.charAt(edit.start))) return undefined;
  if (edit.text === "" && joinsLines(edit, tokens)) return undefined;
  const isOpener = edit.text in CLOSER_OF;
  if (!isOpener && !CLOSERS.includes(edit.text)) return edit;
  // Two spaces show where it stood.
  if (/^ {2}[^\s/]/.test(code.slice(edit.start))) return insertion(edit.start + 1, edit.text);
  if (isOpener) return code[edit.start] === " " ? undefined : edit;
  const opener = unclosedIn(tokens.filter(({ end }) => end <= edit.start)).at(-1);
  const space = /^[ \t]*(?:\/\/.*)?\n|^ /.exec(code.slice(opener?.end))?.[0];
  if (space === undefined) return edit;
  const next = tokens.find(({ start }) => start >= edit.start);
  const endsSomething = next !== undefined && [...CLOSERS, ",", ";"].includes(next.text);
  const isSpaced = space === " " ? next?.start === edit.start + 1 : next?.startsLine;
  if (endsSomething && isSpaced) return insertion(next.start, edit.text);
  return space === " " ? insertion(edit.start, ` ${edit.text}`) : undefined;
}

/** Without the `;` before it, a line of output such as `>>> 2` parses as the rest of a statement. */
function joinsLines({ start, end }: Edit, tokens: readonly Token[]): boolean {
  const next = tokens.find((token) => token.start >= end);
  const isSeparator = tokens.some((token) => token.start === start && [",", ";"].includes(token.text));
  return isSeparator && next?.startsLine === true && ![...CLOSERS, ".", "?."].includes(next.text);
}

function titleOf({ start, end, text }: Edit, { code }: Slip): string {
  const old = code.slice(start, end);
  const before = /\S{1,20}$/.exec(code.slice(0, start).trimEnd())?.[0];
  const where = before === undefined ? "" : ` after \`${before}\``;
  if (old === "") return `Add \`${text}\`${where}`;
  return text === "" ? `Remove \`${old}\`${where}` : `Change \`${old}\` to \`${text}\`${where}`;
}
