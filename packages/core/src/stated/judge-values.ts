// The judging that all ways of writing a value share: a statement may run several times, and may print its result.
import type { Literal } from "../model/literal.ts";
import type { StatedValueBase } from "../model/stated.ts";
import { HOLDS, mismatch, refused, unchecked, type Observed, type ObservedValue, type Ruling } from "./form.ts";
import { outputDifferences } from "./output-differences.ts";
import { printLiteral } from "./print-literal.ts";
import { showsText, stringIn, withoutStacks } from "./printed-text.ts";
import { readWholeShape } from "./read-shape.ts";
import { HOLDS_FOR_SOME, PRINTED_NOTHING } from "./reasons.ts";

const UNCLEAR = unchecked("it is not clear which value it states");

/** `compare` rules on one value, as the form's notation has it. */
export function judgeValues(
  stated: StatedValueBase,
  observed: Observed,
  compare: (actual: ObservedValue) => Ruling,
): Ruling {
  const rulings = observed.values.map((actual) =>
    judgeOne(stated, actual, orAsTemplate(stated, actual.value, compare(actual)), observed),
  );
  const other = rulings.find(({ kind }) => kind === "mismatch") ?? rulings.find(({ kind }) => kind !== "holds");
  if (other?.kind !== "mismatch") return other ?? HOLDS;
  const isAlwaysSame = rulings.every((ruling) => ruling.kind === "mismatch" && ruling.actual === other.actual);
  if (isAlwaysSame) return other;
  // In a loop or a callback, a comment may speak of just one of the calls.
  const holdsOnce = stated.nested !== undefined && rulings.includes(HOLDS);
  if (holdsOnce) return HOLDS_FOR_SOME;
  return { ...other, correction: refused("it is reached several times, with different values") };
}

export function isPromise(value: Literal): boolean {
  return value.kind === "other" && value.text.startsWith("Promise");
}

/** Where the value is a string, the backticks around the stated one may be its quotes. */
function orAsTemplate({ asTemplate, text, written }: StatedValueBase, value: Literal, asCode: Ruling): Ruling {
  if (asTemplate === undefined || value.kind !== "string" || asCode.kind === "holds") return asCode;
  if (value.value === asTemplate) return HOLDS;
  return {
    ...mismatch("value", `\`${text}\``, JSON.stringify(value.value)),
    correction: { kind: "literal", written, stated: text, actual: value },
  };
}

function judgeOne(stated: StatedValueBase, actual: ObservedValue, asValue: Ruling, observed: Observed): Ruling {
  if (asValue.kind === "holds" && stated.printed !== "by call") return asValue;
  if (stated.variable !== undefined) return asValue;
  return stated.printed === "as argument"
    ? judgeLog(stated, actual, asValue)
    : judgeCall(stated, actual, asValue, observed);
}

/** Rules on a comment that is not the last argument of `console.log`, but may be the line that it printed. */
function judgeLog(stated: StatedValueBase, { value, printed }: ObservedValue, asValue: Ruling): Ruling {
  const line = withoutLineEnd(printed);
  const statedString = stringIn(stated.text);
  // A logged 3 prints as `3`, and that must not pass for `=> "3"`.
  const printedItsValue = value.kind !== "other" && line === printLiteral(value, { quote: '"', width: Infinity });
  if (statedString !== undefined && printedItsValue && !stated.quotesOutput) return asValue;
  const error = withoutStacks(line);
  const statesMessage = error !== line && statedString !== undefined && error.endsWith(`: ${statedString}`);
  if (statesMessage || showsText(stated.text, error)) return HOLDS;
  if (asValue.kind !== "mismatch") return asValue;

  const label = /^\S+ /.exec(line)?.[0];
  const statesWholeLine = label !== undefined && statedString?.startsWith(label) === true;
  if (statesWholeLine) return printMismatch(stated, line);
  if (stated.partial) {
    if (squeezed(line).includes(squeezed(stated.text))) return UNCLEAR;
    // It may be about any of the values.
    const differences = [outputDifferences(`... ${stated.text} ...`, line)];
    return {
      ...printMismatch(stated, line),
      differences,
      correction: refused(UNCLEAR.reason),
    };
  }
  const statesTextOfString = statedString === undefined && value.kind === "string" && value.value === line;
  if (statesTextOfString) return printMismatch(stated, line);
  // The same comment could have held as the whole line, as it does above.
  const mayStateLine = !printedItsValue || statedString === undefined || stated.quotesOutput === true;
  const asLine = mayStateLine ? printMismatch(stated, error).differences : [];
  return asValue.differences ? { ...asValue, differences: [...asValue.differences, ...asLine] } : asValue;
}

/** Rules on a comment that is not the value of a call, but may be what the call printed. */
function judgeCall(stated: StatedValueBase, actual: ObservedValue, asValue: Ruling, observed: Observed): Ruling {
  const { value } = actual;
  const givesNothing = value.kind === "atom" && value.text === "undefined";
  const isCalledToPrint = stated.printed === "by call" || givesNothing || (stated.mayBePrinted && isPromise(value));
  if (!isCalledToPrint && !stated.mayBePrinted) return asValue;

  const printsLast = isCalledToPrint && stated.isLast === true;
  const printed = actual.printed || (printsLast ? observed.printedAfter : "");
  const line = withoutLineEnd(printed);
  if (printed !== "" && showsText(stated.text, line)) return HOLDS;
  if (!isCalledToPrint) return asValue;
  if (printed !== "") {
    const isOneResult = !line.includes("\n") || readWholeShape(line) !== undefined;
    const isComparable = isOneResult && asValue.kind !== "unchecked";
    return isComparable ? printMismatch(stated, line) : UNCLEAR;
  }
  const mayPrintLater = stated.mayBePrinted
    ? stated.printed === "by call" || !givesNothing || observed.printedAfter !== ""
    : observed.printedLate.split("\n").some((late) => showsText(stated.text, late));
  return mayPrintLater ? PRINTED_NOTHING : asValue;
}

/** The correction has quotes if the comment has, or if it could not be read without. */
function printMismatch(
  { text, written }: StatedValueBase,
  line: string,
): Ruling & { kind: "mismatch"; differences: string[][] } {
  const actual: Literal = { kind: "string", value: line };
  const statedString = stringIn(text);
  const differences = [outputDifferences(statedString ?? text, line)];
  const needsNoQuotes = statedString === undefined && line === line.trim() && readWholeShape(line) !== undefined;
  if (needsNoQuotes) {
    return { ...mismatch("value", text, line), differences, correction: { kind: "text", written, text: line } };
  }
  const shown = statedString === undefined ? text : JSON.stringify(statedString);
  return {
    ...mismatch("value", shown, JSON.stringify(line)),
    differences,
    correction: { kind: "literal", written, stated: text, actual },
  };
}

function withoutLineEnd(printed: string): string {
  return printed.replace(/\r?\n$/, "");
}

function squeezed(text: string): string {
  return text.replace(/[\s"'`]/g, "");
}
