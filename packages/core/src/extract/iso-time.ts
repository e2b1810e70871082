/** A date, with or without a time and a zone: `2014-10-06`, `2014-10-06T12:00:00Z`. */
const ISO_TIME = /^(?<date>\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?(?:Z|[-+]\d\d:\d\d)?)?$/;

/** An ISO time in a form for `Date.parse`, or else `undefined`. With no zone it is local time, as a stated date is. */
export function normalizeIsoTime(text: string): string | undefined {
  const date = ISO_TIME.exec(text)?.groups?.date;
  const time = text === date ? `${date}T00:00` : text;
  if (date === undefined || Number.isNaN(Date.parse(time))) return undefined;
  // `Date.parse` takes 30 February for a day in March.
  return new Date(date).toISOString().startsWith(date) ? time : undefined;
}
