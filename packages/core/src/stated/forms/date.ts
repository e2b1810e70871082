import { applyEdits } from "../../base/text/edit.ts";
import type { StatedValueBase } from "../../model/stated.ts";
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

const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");
const INVALID = "Invalid Date";

const anyOf = (names: string[]): string => names.map((name) => `${name}|${name.slice(0, 3)}`).join("|");
const WEEKDAY = `(?:(?<weekday>${anyOf(WEEKDAYS)}),? )?`;
const MONTH = `(?<monthName>${anyOf(MONTHS)})`;
const YEAR = String.raw`(?<year>\d{4})`;
const DAY = String.raw`(?<day>\d\d?)`;
const TIME = String.raw`(?:(?:T|,? )(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.(?<fraction>\d{1,3}))?)?)?`;
const ZONE = String.raw`(?<zone>Z| ?(?:GMT|UTC)(?:[-+]\d\d:?\d\d)?| ?[-+]\d\d:?\d\d)?`;
const NOTATIONS = [
  String.raw`${YEAR}-(?<month>\d\d)-(?<day>\d\d)`,
  `${WEEKDAY}${MONTH} ${DAY},? ${YEAR}`,
  `${WEEKDAY}${DAY} ${MONTH},? ${YEAR}`,
].map((date) => new RegExp(String.raw`^\s*${date}${TIME}${ZONE}(?!\w)`, "d"));

/** The example may have set a time zone of its own, so the offset is taken there. */
const VIEW = `(value) => Object.prototype.toString.call(value) === "[object Date]" ? [value.getTime(), -value.getTimezoneOffset()] : undefined`;
/** JSON has `null` for the `NaN` of an invalid date. */
type Viewed = [time: number | null, offsetMinutes: number | null] | undefined;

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

function matchDate(text: string): RegExpExecArray | undefined {
  return NOTATIONS.map((notation) => notation.exec(text)).find((match) => match !== null);
}

function compare({ text, written }: StatedDate, { value, viewed }: ObservedValue): Ruling {
  const date = viewed as Viewed;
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

/** Writes a date with the same fields, in the same places and widths, as the stated one. */
function inNotationOf(stated: string, [time, localOffset]: NonNullable<Viewed>): string {
  if (time === null || localOffset === null) return INVALID;
  const match = matchDate(stated);
  if (!match) return new Date(time).toISOString();
  const zone = match.groups?.zone;
  const fields = fieldsOf(new Date(time + (zone === undefined ? localOffset : offsetOf(zone)) * 60_000));
  const edits = Object.entries(match.indices?.groups ?? {}).flatMap(([name, place]) => {
    const field = fields[name];
    const range = place as [number, number] | undefined;
    if (field === undefined || !range) return [];
    const [start, end] = range;
    return { start, end, text: inWidthOf(stated.slice(start, end), field, name) };
  });
  return applyEdits(stated, edits);
}

function offsetOf(zone: string): number {
  const [, sign = "+", hours = "0", minutes = "0"] = /([-+])(\d\d):?(\d\d)/.exec(zone) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function fieldsOf(date: Date): Record<string, string | number | undefined> {
  return {
    weekday: WEEKDAYS[date.getUTCDay()],
    monthName: MONTHS[date.getUTCMonth()],
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    fraction: date.getUTCMilliseconds(),
  };
}

function inWidthOf(stated: string, field: string | number, name: string): string {
  if (typeof field === "string") return stated.length === 3 ? field.slice(0, 3) : field;
  if (name === "fraction") return String(field).padStart(3, "0").slice(0, stated.length);
  return String(field).padStart(stated.length, "0");
}
