import type { Clock } from "../../protocol/job.ts";
import { interceptClock } from "../realm/clock-reads.ts";
import type { ContextSetup } from "./setup.ts";

/** Has a realm's `Date` and `Temporal` tell another time. The clock stands still until it is first read. */
export function setClock({ start, speed = 1 }: Clock, global: typeof globalThis): void {
  let firstRead: number | undefined;
  interceptClock(global, (now) => {
    firstRead ??= now;
    return start + Math.round((now - firstRead) * speed);
  });
}

export const clockSetup: ContextSetup = {
  apply({ options, realm }) {
    if (options.clock) setClock(options.clock, realm.global);
    return {};
  },
};
