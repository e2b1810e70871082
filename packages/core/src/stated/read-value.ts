import { rangeIn } from "../base/text/excerpt.ts";
import type { StatedValueBase, Unchecked } from "../model/stated.ts";
import { unchecked, type Claim, type Reading, type ValueRequest } from "./form.ts";
import { beginsLine } from "./paragraphs.ts";
import { IN_NO_FORM } from "./reasons.ts";
import { subjectOf } from "./subject.ts";

/** Reads the value that a text begins with, after any white space. It gives the form's own fields, and the value's end. */
export type Notation<Fields> = (text: string) => { fields: Fields; end: number } | undefined;

/** After a value: the end of the line, a comment, an emoji, or an aside in brackets that is no condition. */
const END_OR_ASIDE = /^[;.]?\s*(?:$|\/\/|[([](?!\s*(?:or|if|when|unless)\b)|\p{Extended_Pictographic}|[✓✗])/u;
/** After a value: a comma or a dash, and then prose that is no further value or condition. */
const SEPARATED_PROSE =
  /^(?:,|\s+-+\s|\s*[–—])\s*(?!(?:or|then|if|when|unless|otherwise|true|false|null|undefined|NaN|Infinity)\b)\p{L}/u;
const REASON = /^\s+(?:because|since|as (?:the|it|there|all|no))\b/;

/** Whether the rest of a line leaves the value before it as the whole result. */
function endsValue(restOfLine: string): boolean {
  return END_OR_ASIDE.test(restOfLine) || SEPARATED_PROSE.test(restOfLine) || REASON.test(restOfLine);
}

/** Does the reading that all ways of writing a value share: which expression is meant, and what may follow the value. */
export function readValue<Fields>(
  claim: Claim,
  notation: Notation<Fields>,
): (Reading<StatedValueBase> & Fields) | Unchecked {
  const { marker, content, comment, code } = claim;
  const subject = subjectOf(claim);
  if ("reason" in subject) return subject;

  const { text } = content;
  const value = notation(text);
  const [restOfLine = "", nextLine = ""] = text.slice(value?.end).split("\n");
  if (!value || !endsValue(restOfLine)) return IN_NO_FORM;

  const start = text.length - text.trimStart().length;
  const beginsBelowMarker = text.slice(0, start).includes("\n");
  const followsLog = subject.printed === "as argument" && (claim.isNested || beginsLine(code, comment));
  const mayBeList = marker.printed !== undefined || beginsBelowMarker || followsLog;
  const hasMore = claim.isWhole ? /\n\s*\S/.test(text.slice(value.end)) : mayBeList && notation(nextLine);
  if (claim.isList || hasMore) return unchecked("it lists several values");

  return {
    ...value.fields,
    ...subject,
    text: withoutMargins(text.slice(start, value.end)),
    written: rangeIn(content, { start, end: value.end }),
  };
}

/** The space after each line's slashes is no part of a value. */
export function withoutMargins(text: string): string {
  return text.replaceAll("\n ", "\n");
}

/** Asks to have the value observed that `readValue` found to be meant. */
export function requestValue({ subject, variable, call }: StatedValueBase): ValueRequest {
  return { observe: "value", expression: variable ?? subject, call };
}
