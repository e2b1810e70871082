import type { Sink } from "../model/reporter.ts";

const DELAY_MS = 40;

export interface GatheringSink extends Sink {
  flush(): void;
}

/** Joins writes that come close together. Each write to a pipe wakes its reader, at the cost of a small example. */
export function gatheringSink(sink: Sink): GatheringSink {
  let held = "";
  let timer: NodeJS.Timeout | undefined;
  const flush = (): void => {
    clearTimeout(timer);
    if (held) sink.write(held);
    [held, timer] = ["", undefined];
  };
  const write = (text: string): void => {
    held += text;
    timer ??= setTimeout(flush, DELAY_MS);
  };
  return { write, flush };
}
