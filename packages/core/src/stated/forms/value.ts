import { isWritable, sameLiteral, type Literal } from "../../model/literal.ts";
import type { StatedValue } from "../../model/stated.ts";
import { HOLDS, mismatchMessage, unchecked, type Correction, type Ruling, type StatedForm } from "../form.ts";
import { printLiteral } from "../print-literal.ts";
import { readLiteral } from "../read-literal.ts";
import { readValue } from "../read-value.ts";

/** The report shows a longer value over several lines. */
const REPORT_WIDTH = 60;

/** A value, written as a JavaScript literal: `// => [1, "two"]`. */
export const valueForm: StatedForm<StatedValue> = {
  reads: ["value"],

  read: (claim) =>
    readValue(claim, (text) => {
      const found = readLiteral(text);
      return found && { fields: { kind: "value", literal: found.literal }, end: found.end };
    }),

  instrument: ({ subject }) => ({ observe: "value", expression: subject }),

  judge(stated, { values, printed }) {
    const actual = values.find((value) => !sameLiteral(stated.literal, value));
    if (!actual) return HOLDS;
    return stated.mayBePrinted ? judgeAsPrinted(stated, actual, printed) : mismatch(stated, actual);
  },
};

/** Rules on a comment that is not the statement's value, but may be what the statement printed. */
function judgeAsPrinted(stated: StatedValue, actual: Literal, printed: string): Ruling {
  const line = printed.trim();
  if (collapseSpace(line) === collapseSpace(stated.text)) return HOLDS;

  const statedString = stated.literal.kind === "string" ? stated.literal.value : undefined;
  // A logged 3 prints as `3`, and that must not pass for the string "3".
  const printedItsValue = line === show(actual);
  if (!printedItsValue && line === statedString) return HOLDS;

  // A call that gives nothing, or a promise, is there for what it prints, now or later.
  const mayPrintLater = printed === "" && isPromise(actual);
  const isCalledToPrint = !printedItsValue && (mayPrintLater || show(actual) === "undefined");
  if (stated.partial || isCalledToPrint) return unchecked("it is not clear which value it states");

  const label = /^\S+ /.exec(line)?.[0];
  const statesWholeLine = label !== undefined && statedString?.startsWith(label);
  return mismatch(stated, actual, statesWholeLine ? { kind: "string", value: line } : actual);
}

/** `actual` is what the comment should have said: the value, or else the line that was printed. */
function mismatch(stated: StatedValue, value: Literal, actual: Literal = value): Ruling {
  return {
    kind: "mismatch",
    message: mismatchMessage("value", show(stated.literal), show(actual)),
    stated: show(stated.literal, REPORT_WIDTH),
    actual: show(actual, REPORT_WIDTH),
    hint: isPromise(value) ? "The value is a promise. Put `await` before it." : undefined,
    correction: correctionOf(stated, actual),
  };
}

function correctionOf({ written, text }: StatedValue, actual: Literal): Correction {
  if (!isWritable(actual)) return { kind: "refused", reason: "the actual value cannot be written as a literal" };
  return { kind: "literal", written, stated: text, actual };
}

function show(literal: Literal, width = Infinity): string {
  return printLiteral(literal, { quote: '"', width });
}

function isPromise(value: Literal): boolean {
  return value.kind === "other" && value.text.startsWith("Promise");
}

function collapseSpace(text: string): string {
  return text.replace(/\s+/g, " ");
}
