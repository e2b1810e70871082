// The ways in which a date may be stated. Each says as much of the date as it has fields for.
import { applyEdits } from "../base/text/edit.ts";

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

/** A date, and its zone's distance from UTC. JSON has `null` for the `NaN` of an invalid date. */
export type ZonedTime = [time: number | null, offsetMinutes: number | null];

/** The date that a text begins with, after any white space. */
export function matchDate(text: string): RegExpExecArray | undefined {
  return NOTATIONS.map((notation) => notation.exec(text)).find((match) => match !== null);
}

/** Writes a date with the same fields, in the same places and widths, as the stated one. */
export function inNotationOf(stated: string, [time, localOffset]: ZonedTime): string {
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
