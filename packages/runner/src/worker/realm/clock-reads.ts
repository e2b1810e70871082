import { intercept } from "../base/intercept.ts";

type Adjust = (now: number) => number;
type Format = (date?: unknown) => string;

interface ZonedDateTime {
  toInstant(): unknown;
  toPlainDateTime(): unknown;
  toPlainDate(): unknown;
  toPlainTime(): unknown;
}

/** What we use of `Temporal`, which Node has from version 26. */
interface Temporal {
  Now: { timeZoneId(): string };
  Instant: { fromEpochMilliseconds(time: number): { toZonedDateTimeISO(zone: unknown): ZonedDateTime } };
}

/** For each method of `Temporal.Now` that reads the clock, what it gives of the present. */
const TEMPORAL_READS: Record<string, (present: ZonedDateTime) => unknown> = {
  instant: (present) => present.toInstant(),
  zonedDateTimeISO: (present) => present,
  plainDateTimeISO: (present) => present.toPlainDateTime(),
  plainDateISO: (present) => present.toPlainDate(),
  plainTimeISO: (present) => present.toPlainTime(),
};

function interceptTemporal({ Now, Instant }: Temporal, readClock: () => number, adjust: Adjust): void {
  for (const [method, convert] of Object.entries(TEMPORAL_READS)) {
    intercept(Now, [method], (call, [zone]) => {
      const now = readClock();
      const adjusted = adjust(now);
      // Its own reading is finer than a millisecond.
      if (adjusted === now) return call();
      const isOwnZone = zone === undefined || method === "instant";
      return convert(Instant.fromEpochMilliseconds(adjusted).toZonedDateTimeISO(isOwnZone ? Now.timeZoneId() : zone));
    });
  }
}

/** Passes each time that a realm's `Date`, `Temporal` or `Intl.DateTimeFormat` reads from the clock through `adjust`. */
export function interceptClock(global: typeof globalThis, adjust: Adjust): void {
  const readClock = global.Date.now;
  const now = (): number => adjust(readClock());
  intercept(global.Date, ["now"], now);
  const date = new Proxy(global.Date, {
    apply: (target) => new target(now()).toString(),
    construct: (target, args, newTarget) =>
      Reflect.construct(target, args.length === 0 ? [now()] : args, newTarget) as object,
  });
  global.Date.prototype.constructor = date;
  global.Date = date;

  const { Temporal } = global as { Temporal?: Temporal };
  if (Temporal) interceptTemporal(Temporal, readClock, adjust);

  const { prototype } = global.Intl.DateTimeFormat;
  intercept(prototype, ["formatToParts"], (call, [time = now()]) => call([time]));
  const format = Reflect.getOwnPropertyDescriptor(prototype, "format");
  Reflect.defineProperty(prototype, "format", {
    get(this: Intl.DateTimeFormat): Format {
      const bound = format?.get?.call(this) as Format;
      return (time = now()) => bound(time);
    },
  });
}
