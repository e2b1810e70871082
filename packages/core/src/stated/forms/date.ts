import type { StatedValueBase } from "../../model/stated.ts";
import { inNotationOf, matchDate, type ZonedTime } from "../date-notation.ts";
import { HOLDS, mismatch, refused, unchecked, type ObservedValue, type Ruling, type StatedForm } from "../form.ts";
import { judgeValues } from "../judge-values.ts";
import { printLiteral } from "../print-literal.ts";
import { readValue, requestValue } from "../read-value.ts";

export interface StatedDate extends StatedValueBase {
  kind: "date";
}

declare module "../../model/stated.ts" {
  interface StatedByKind {
    date: StatedDate;
  }
}

/** The example may have set a time zone of its own, so the offset is taken there. */
const VIEW = `(value) => Object.prototype.toString.call(value) === "[object Date]" ? [value.getTime(), -value.getTimezoneOffset()] : undefined`;

/** A date, to the precision given, and in local time unless it names a zone: `//=> Thu Sep 11 2014 06:30:00`. */
export const dateForm: StatedForm<StatedDate> = {
  reads: ["value"],

  read: (claim) =>
    readValue(claim, (text) => {
      const end = (matchDate(text) ?? /^\s*Invalid Date/.exec(text))?.[0].length;
      return end === undefined ? undefined : { fields: { kind: "date" }, end };
    }),

  instrument: (stated) => ({ ...requestValue(stated), view: VIEW }),

  judge: (stated, observed) => judgeValues(stated, observed, (actual) => compare(stated, actual)),
};

function compare({ text, written }: StatedDate, { value, viewed }: ObservedValue): Ruling {
  const date = viewed as ZonedTime | undefined;
  const isNothing = value.kind === "atom" && /^(?:undefined|null)$/.test(value.text);
  if (isNothing) {
    const shown = printLiteral(value, { quote: '"', width: Infinity });
    return { ...mismatch("date", text, shown), correction: refused("the actual value is no date") };
  }
  const actual = date ? inNotationOf(text, date) : dateString(value.kind === "string" ? value.value : "", text);
  if (actual === undefined) return unchecked("its value is no Date");
  if (actual === text) return HOLDS;
  return { ...mismatch("date", text, actual), correction: { kind: "text", written, text: actual } };
}

/** A string is compared as it stands, if it is a date with the same fields. */
function dateString(value: string, stated: string): string | undefined {
  const layoutOf = (text: string): string => text.replace(/\d/g, "0").replace(/[a-z]/gi, "a");
  return layoutOf(value) === layoutOf(stated) ? value : undefined;
}
