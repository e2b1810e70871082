import { isWritable, type Literal } from "../../model/literal.ts";
import type { StatedValue } from "../../model/stated.ts";
import { depthOf, matchesShape, sameLiteral, shapeOfLiteral } from "../compare-shapes.ts";
import { differencesOf } from "../differences.ts";
import {
  HOLDS,
  mismatchMessage,
  refused,
  type Correction,
  type ObservedValue,
  type Ruling,
  type StatedForm,
} from "../form.ts";
import { isPromise, judgeValues } from "../judge-values.ts";
import { printLiteral } from "../print-literal.ts";
import { hasInnerComment, readLiteral } from "../read-literal.ts";
import { readInspected } from "../read-shape.ts";
import { readValue, requestValue, withoutMargins } from "../read-value.ts";
import { MAY_BE_OF_USE } from "../reasons.ts";
import { printedShapesOf } from "./inspected.ts";

/** The report shows a longer value over several lines. */
const REPORT_WIDTH = 60;
const EXACT = { exactNames: true };

/** A value, written as a JavaScript literal: `// => [1, "two"]`. */
export const valueForm: StatedForm<StatedValue> = {
  reads: ["value"],

  read: (claim) =>
    readValue(claim, (text) => {
      const found = readLiteral(text);
      if (!found) return undefined;
      const written = text.slice(0, found.end);
      // A template may go over several lines, whose margins are no part of it.
      const { literal } = written.includes("\n") ? (readLiteral(withoutMargins(written)) ?? found) : found;
      const { marker, statement, comment } = claim;
      const mayDescribe = marker.name === "Result:" || comment.start < statement.range[0];
      const mayBeOfUse = mayDescribe && statement.type !== "ExpressionStatement";
      const fields = { kind: "value", ...(mayBeOfUse && { mayBeOfUse }) } as const;
      return { fields: { ...fields, literal }, end: found.end };
    }),

  instrument(stated) {
    const { literal } = stated;
    const depth = depthOf(shapeOfLiteral(literal));
    // A class may have Node print it as a literal, and a number type may print its digits.
    return { ...requestValue(stated), ...(depth > 0 && { depth }), asText: isNumber(literal) };
  },

  judge: (stated, observed) => judgeValues(stated, observed, (actual) => compare(stated, actual)),
};

function compare(stated: StatedValue, actual: ObservedValue): Ruling {
  const { value, inspected, ownText } = actual;
  const { literal } = stated;
  if (sameLiteral(literal, value)) return HOLDS;
  if (value.kind !== "string" && ownText === stated.text) return HOLDS;
  if (value.kind === "string" && isVerbatim(stated.text, value.value)) return HOLDS;
  const shape = shapeOfLiteral(literal);
  if (inspected !== undefined && matchesShape(shape, readInspected(inspected), EXACT)) return HOLDS;
  if (stated.mayBeOfUse && isToolFor(literal, value)) return MAY_BE_OF_USE;
  const views = [shapeOfLiteral(value), ...printedShapesOf(actual)];
  return {
    kind: "mismatch",
    message: mismatchMessage("value", show(literal), show(value)),
    stated: show(literal, REPORT_WIDTH),
    actual: show(value, REPORT_WIDTH),
    differences: views.map((view) => differencesOf(shape, view, EXACT)),
    hint: isPromise(value) ? "The value is a promise. Put `await` before it." : undefined,
    correction: correctionOf(stated, value),
  };
}

/** In `'\[a\]'` the backslashes would escape nothing, so they are meant as they stand. */
function isVerbatim(quoted: string, actual: string): boolean {
  const hasIdleEscape = /\\[^\\'"`\w\n$]/.test(quoted.replaceAll("\\\\", ""));
  return hasIdleEscape && quoted.slice(1, -1) === actual;
}

/** A function, or an instance such as a parser, where something else altogether is stated. */
function isToolFor(stated: Literal, actual: Literal): boolean {
  if (actual.kind === "other") return /^\[\w*Function/.test(actual.text);
  return actual.kind === "object" && actual.type !== undefined && stated.kind !== "object";
}

function correctionOf({ written, text }: StatedValue, actual: Literal): Correction {
  if (hasInnerComment(text)) return refused("the remarks inside it would be lost");
  if (!isWritable(actual)) return refused("the actual value cannot be written as a literal");
  return { kind: "literal", written, stated: text, actual };
}

function isNumber(literal: Literal): boolean {
  return literal.kind === "atom" && /\d/.test(literal.text);
}

function show(literal: Literal, width = Infinity): string {
  return printLiteral(literal, { quote: '"', width });
}
