import { rangeIn } from "../../base/text/excerpt.ts";
import type { Range } from "../../base/text/lines.ts";
import type { StatedBase } from "../../model/stated.ts";
import {
  HOLDS,
  mismatch,
  refused,
  unchecked,
  type Claim,
  type Correction,
  type Observed,
  type Ruling,
  type StatedForm,
} from "../form.ts";
import { BARE_MARKER } from "../markers.ts";
import { matchesSequence } from "../match-sequence.ts";
import { outputDifferences } from "../output-differences.ts";
import { printLiteral } from "../print-literal.ts";
import { isGapLine, showsText, stringIn, trimmedLines, withoutStacks } from "../printed-text.ts";
import { readWholeShape } from "../read-shape.ts";
import { PRINTED_NOTHING } from "../reasons.ts";
import { expressionOf, loggedArguments } from "../subject.ts";
import { resembles, summaryOf, valuesListedIn, withoutAside } from "../resemblance.ts";

export interface StatedPrinted extends StatedBase {
  kind: "printed";
  written: Range;
  /** The lines that are surely output. They are what is `written`. */
  lines: string[];
  /** The comment lines below those, which may be prose. */
  further: string[];
  /** Each line has a marker of its own. */
  isList: boolean;
  /** The expression that prints, if it is not the whole statement. */
  call?: Range;
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    printed: StatedPrinted;
  }
}

const MAY_BE_PROSE = unchecked("it may describe what is printed, and not quote it");
const COMPILER_DIRECTIVE = /^[\s/]*@ts-/;
const PRINTS_WITHIN = /^(?:For(?:Of|In)?|While|DoWhile|If|Try|Block|Switch)Statement$/;

/** Lines of output, with no quotes: `// Logs: total 3`. */
export const printedForm: StatedForm<StatedPrinted> = {
  reads: ["value"],

  read(claim) {
    const { content, statement, syntax, isList } = claim;
    const expression = expressionOf(claim);
    const start = content.text.length - content.text.trimStart().length;
    const body = content.text.slice(start).trimEnd();
    const margin = marginOf(content.text.slice(0, start));
    const all = body.split("\n").map((line) => line.replace(margin, "").trimEnd());
    const [first = "", ...below] = all;
    const listsValues = below.length > 0 && all.every((line) => readWholeShape(line));
    const canPrint = expression !== undefined || PRINTS_WITHIN.test(statement.type);
    if (!canPrint || all.every(isGapLine) || first === "" || !statesOutput(claim, listsValues)) return undefined;

    const beginsBelowMarker = content.text.slice(0, start).includes("\n");
    const isBlock = isList || listsValues || beginsBelowMarker || claim.isWhole;
    const lines = isBlock ? all : [first];
    return {
      kind: "printed",
      text: lines.join("\n"),
      lines,
      further: isBlock ? [] : below,
      isList,
      written: rangeIn(content, { start, end: start + (isBlock ? body : first).length }),
      ...(expression && { call: syntax.rangeOf(expression) }),
    };
  },

  instrument: ({ call }) => ({ observe: "output", call }),

  judge(stated, observed) {
    const actual = printedLines(stated, observed);
    if (actual.length === 0) return PRINTED_NOTHING;
    const lines = [...stated.lines, ...stated.further.slice(0, Math.max(0, actual.length - 1))];
    if (showsLines(lines, actual) || showsLines(untilBlank(lines), actual)) return HOLDS;
    const [line = ""] = lines;
    const summary = lines.length === 1 ? summaryOf(line, actual) : undefined;
    if (summary === "same") return HOLDS;
    const isWrong = summary === "different" || (summary === undefined && resembles(lines, actual));
    return isWrong ? wrong(stated, lines, actual) : MAY_BE_PROSE;
  },
};

/** Lines that begin below the marker may all be indented as the first is. `lead` is the space before that one. */
function marginOf(lead: string): RegExp {
  const indent = /\n( +)$/.exec(lead)?.[1] ?? " ";
  return new RegExp(`^(?:${indent}| )`);
}

function statesOutput(claim: Claim, listsValues: boolean): boolean {
  const { marker, variable, syntax } = claim;
  const expression = expressionOf(claim);
  const isLog = expression !== undefined && loggedArguments(expression, syntax) !== undefined;
  if (marker === BARE_MARKER) return isLog && listsValues;
  // The last line of an answer is the statement's value, unless it was `undefined`.
  if (marker.isAnswer) return isLog || marker.printed !== undefined;
  return variable === undefined && (isLog || marker.printed !== undefined || claim.isList || listsValues);
}

/** What the statement printed. Where more lines are stated, they are those that follow it, or those of earlier logs. */
function printedLines({ lines, isLast }: StatedPrinted, { printed, printedBefore, printedAfter }: Observed): string[] {
  const wanted = lines.filter((line) => !isGapLine(line)).length;
  const own = linesIn(printed);
  if (own.length >= wanted) return own;
  const withLater = isLast ? linesIn(printed + printedAfter) : own;
  const missing = wanted - withLater.length;
  if (withLater.length === 0 || missing <= 0) return withLater;
  const earlier = linesIn(printedBefore);
  return [...(lines.some(isGapLine) ? earlier : earlier.slice(-missing)), ...withLater];
}

function linesIn(output: string): string[] {
  return trimmedLines(withoutStacks(output));
}

function showsLines(stated: readonly string[], actual: readonly string[]): boolean {
  const showsLine = (line: string, printed: string): boolean =>
    showsText(line, printed) || showsText(withoutAside(line), printed) || summaryOf(line, [printed]) === "same";
  return matchesSequence(stated, actual, isGapLine, showsLine) || showsText(stated.join("\n"), actual.join("\n"));
}

function untilBlank(lines: readonly string[]): readonly string[] {
  return lines.includes("") ? lines.slice(0, lines.indexOf("")) : lines;
}

function wrong(stated: StatedPrinted, lines: readonly string[], actual: readonly string[]): Ruling {
  return {
    ...mismatch("output", lines.join("\n"), actual.join("\n")),
    differences: differencesOfLines(lines, actual),
    correction: correctionOf(stated, actual),
  };
}

/** The lines are taken as they stand, less their quotes and remarks, and as a list of the values that were printed. */
function differencesOfLines(lines: readonly string[], actual: readonly string[]): string[][] {
  const printed = actual.join("\n");
  const plain = lines.map((line, index) => {
    const other = actual[index] ?? "";
    const quoted = withoutAside(other) === other ? withoutAside(line) : line;
    return showsLines([line], [other]) ? other : (stringIn(quoted) ?? quoted);
  });
  const listed = valuesListedIn(lines.join("\n"));
  return [
    ...[lines, plain, untilBlank(plain)].map((stated) => outputDifferences(stated.join("\n"), printed)),
    ...(listed ? [outputDifferences(listed.join(" "), actual.join(" "))] : []),
  ];
}

/** Only lines that pair up are rewritten, since any other may be prose. A line that holds stays as it was written. */
function correctionOf({ lines, written, isList }: StatedPrinted, actual: readonly string[]): Correction {
  const pairsUp = !isList && lines.length === actual.length && !lines.some(isGapLine);
  const isPlain = actual.every((line) => !/\p{Cc}/u.test(line)) && actual[0] === actual[0]?.trimStart();
  if (!pairsUp || !isPlain) return refused("the output cannot be written in the form of this comment");
  const corrected = actual.map((printed, index) => {
    const line = lines[index] ?? "";
    const quoted = withoutAside(line);
    if (showsLines([line], [printed])) return line;
    const aside = withoutAside(printed) === printed ? line.slice(quoted.length) : "";
    const needsQuotes = stringIn(quoted) !== undefined || isGapLine(printed) || COMPILER_DIRECTIVE.test(printed);
    const quote = /^["'`]/.exec(quoted)?.[0] ?? '"';
    return (
      (needsQuotes ? printLiteral({ kind: "string", value: printed }, { quote, width: Infinity }) : printed) + aside
    );
  });
  return { kind: "text", written, text: corrected.join("\n") };
}
