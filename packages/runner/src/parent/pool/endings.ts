// The wording of the endings that only the parent can see.
import type { Ending } from "../../protocol/job.ts";
import type { EndReport } from "../../protocol/messages.ts";
import type { ProcessExit } from "./job-process.ts";

/** In UTF-16 code units. */
export const OUTPUT_LIMIT = 4 * 2 ** 20;
/** A blocked job that has printed more than this is taken to be printing in its loop. */
const ENDLESS_OUTPUT = 2 ** 16;
export const HEAP_MEGABYTES = 512;

export const HINTS: Record<NonNullable<EndReport["likelyCause"]>, string> = {
  network: "It was kept from the network. The `network` attribute allows that, and `no_run` only checks the example.",
  context: "This may come from running in a node:vm context. The `standalone` attribute gives it a process of its own.",
};

export const TOO_MUCH_OUTPUT: Ending = {
  kind: "crash",
  message: `it was stopped after more than ${OUTPUT_LIMIT / 2 ** 20} MiB of output, which is the limit`,
};

/** Plain words for the names that `process.getActiveResourcesInfo` gives. The first match counts. */
const RESOURCES = [
  { pattern: /^Timeout/, words: "a timer or an interval" },
  { pattern: /^Immediate/, words: "a chain of setImmediate calls" },
  { pattern: /^(?:TCP|Pipe)Server/, words: "a listening server" },
  { pattern: /^(?:TCP|TLS|Connect)/, words: "a socket" },
  { pattern: /^UDP/, words: "a UDP socket" },
  { pattern: /^Process/, words: "a child process" },
  { pattern: /^Pipe/, words: "a pipe" },
  { pattern: /^(?:FSEvent|StatWatcher)/, words: "a file watcher" },
  { pattern: /^(?:FSReq|FileHandle|CloseReq)/, words: "a file operation" },
  { pattern: /^(?:MessagePort|Worker)/, words: "a message port or a worker thread" },
];

const describeResource = (name: string): string => RESOURCES.find(({ pattern }) => pattern.test(name))?.words ?? name;

function timedOut(limit: number, cause: string): Ending & { kind: "timeout" } {
  return { kind: "timeout", message: `timed out after ${limit} ms; ${cause}` };
}

/** The event loop was turning, kept alive by the `open` resources. */
export function timedOutWaiting(limit: number, open: string[]): Ending {
  const resources = new Set(open.map(describeResource));
  return { ...timedOut(limit, `still open: ${[...resources].join(", ")}`), open: [...new Set(open)] };
}

/** The event loop was blocked. */
export function timedOutBlocked(limit: number, outputLength: number): Ending {
  const flood = outputLength > ENDLESS_OUTPUT ? ", and its output had no end" : "";
  return timedOut(limit, `it never returned to the event loop, as in an endless loop${flood}`);
}

/** The offset at which V8's report of running out of memory begins, or -1 if the output does not end in one. */
export function outOfMemoryAt(output: string): number {
  const mentionsMemory = /out of memory|invalid (?:array length|table size|size error)/i.test(output.slice(-8192));
  return mentionsMemory ? output.search(/\n?<--- Last few GCs --->|FATAL ERROR: |\n*#\n# Fatal /) : -1;
}

export const OUT_OF_MEMORY: Ending = {
  kind: "crash",
  message: `it ran out of memory (the heap is limited to ${HEAP_MEGABYTES} MiB, or for a standalone example to Node's default)`,
};

/** For a process that exited without reporting an ending. Only under a `runtool` is that a way to succeed. */
export function endingOfExit({ code, signal, error }: ProcessExit): Ending {
  if (error) return { kind: "crash", message: `its process could not be started: ${error.message}` };
  if (code === null) return { kind: "crash", message: `its process was killed by ${String(signal)}` };
  return code === 0 ? { kind: "finished" } : { kind: "exit", code, message: `its process exited with code ${code}` };
}

export const GARBLED_REPORT: Ending = {
  kind: "crash",
  message:
    "a process that it started wrote into the middle of its results. Give that process an output of its own, or wait for it to end",
};
