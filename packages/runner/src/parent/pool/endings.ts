// How each fault that only the parent can see is put into words.
import type { Ending } from "../../protocol/job.ts";
import type { EndReport } from "../../protocol/messages.ts";
import type { Exit } from "./child.ts";

/** In UTF-16 code units. */
export const OUTPUT_LIMIT = 4 * 2 ** 20;
export const HEAP_MEGABYTES = 512;

export const HINTS: Record<NonNullable<EndReport["suspect"]>, string> = {
  network: "It was kept from the network. The `network` attribute allows that, and `no_run` only checks the example.",
  context: "This may come from running in a node:vm context. The `standalone` attribute gives it a process of its own.",
};

export const TOO_MUCH_OUTPUT: Ending = {
  kind: "crash",
  message: `it was stopped after more than ${OUTPUT_LIMIT / 2 ** 20} MiB of output, which is the limit`,
};

const RESOURCES: [RegExp, string][] = [
  [/^Timeout/, "a timer or an interval"],
  [/^Immediate/, "a chain of setImmediate calls"],
  [/^(?:TCP|Pipe)Server/, "a listening server"],
  [/^(?:TCP|TLS|Connect)/, "a socket"],
  [/^UDP/, "a UDP socket"],
  [/^Process/, "a child process"],
  [/^Pipe/, "a pipe"],
  [/^(?:FSEvent|StatWatcher)/, "a file watcher"],
  [/^(?:FSReq|FileHandle|CloseReq)/, "a file operation"],
  [/^(?:MessagePort|Worker)/, "a message port or a worker thread"],
];

/** `open` is what kept the event loop turning; with none, the loop was blocked. */
export function timedOut(limit: number, open: string[] | undefined, printing: boolean): Ending {
  const names = new Set(open?.map((name) => RESOURCES.find(([pattern]) => pattern.test(name))?.[1] ?? name));
  const cause = open
    ? `still open: ${[...names].join(", ")}`
    : `it never returned to the event loop, as in an endless loop${printing ? ", and its output had no end" : ""}`;
  return { kind: "timeout", message: `timed out after ${limit} ms; ${cause}` };
}

/** Where V8's last words begin, if it ran out of memory. */
export function outOfMemoryAt(output: string): number {
  return /out of memory|invalid (?:array length|table size|size error)/i.test(output.slice(-8192))
    ? output.search(/\n?<--- Last few GCs --->|FATAL ERROR: |\n*#\n# Fatal /)
    : -1;
}

export const OUT_OF_MEMORY: Ending = {
  kind: "crash",
  message: `it ran out of memory (the heap is limited to ${HEAP_MEGABYTES} MiB, or for a standalone example to Node's default)`,
};

/** For a process that went without a word. Only under a `runtool` is that a way to succeed. */
export function exited({ code, signal, error }: Exit): Ending {
  if (error) return { kind: "crash", message: `its process could not be started: ${error.message}` };
  if (code === null) return { kind: "crash", message: `its process was killed by ${signal}` };
  return code === 0 ? { kind: "finished" } : { kind: "exit", code, message: `its process exited with code ${code}` };
}
