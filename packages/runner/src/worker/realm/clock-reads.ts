import { intercept } from "../base/intercept.ts";

type Format = (date?: unknown) => string;

/** Passes each time that a realm's `Date` or `Intl.DateTimeFormat` reads from the clock through `adjust`. */
export function interceptClock(global: typeof globalThis, adjust: (now: number) => number): void {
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
