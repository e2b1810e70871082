// All of a worker's own I/O is synchronous. It holds no handle open, so its event loop empties just when a job's
// would, and whatever a job printed has left the process before the job can hang or die.
import { readSync as read, writeSync as write } from "node:fs";
import { ORDERS_FD, type Order, type WorkerReport } from "../protocol/messages.ts";

// Taken now, since a job may replace them.
const [readSync, writeSync, stringify, parse] = [read, write, JSON.stringify, JSON.parse];
const toBytes = Buffer.from.bind(Buffer) as (text: string) => Buffer;
const reallyExit = (process as unknown as { reallyExit?: typeof process.exit }).reallyExit ?? process.exit;

let marker = "";
let unsent = "";

/** Ends the process, and runs no listener. */
export function quit(): never {
  flush();
  return reallyExit.call(process, 0);
}

/** A child that shares a pipe can make it non-blocking. Any other error means that the parent has gone. */
function persist(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN" || code === "EINTR") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else if (code === undefined) throw error;
      else reallyExit.call(process, 1);
    }
  }
}

export function print(bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += persist(() => writeSync(1, bytes, done));
}

export function setMarker(text: string): void {
  marker = text;
}

/** A job may have given every array or object a `toJSON`. */
function ignoringToJson(this: Record<string, unknown>, key: string): unknown {
  return this[key];
}

/** Holds a report back, to go with the next. */
export function post(report: WorkerReport): void {
  unsent += `${marker}${stringify(report, ignoringToJson)}\n`;
}

export function flush(): void {
  const bytes = toBytes(unsent);
  unsent = "";
  print(bytes);
}

export function send(report: WorkerReport): void {
  post(report);
  flush();
}

const chunk = Buffer.allocUnsafeSlow(1 << 16);
let lines: string[] = [];
let partial: Buffer[] = [];

/** Blocks until there is an order. */
export function receive(): Order {
  while (lines.length === 0) {
    flush();
    const length = persist(() => readSync(ORDERS_FD, chunk));
    if (length === 0) quit();
    const end = chunk.lastIndexOf(10, length - 1);
    if (end >= 0) {
      lines = Buffer.concat([...partial, chunk.subarray(0, end)])
        .toString()
        .split("\n");
      partial = [];
    }
    partial.push(Buffer.from(chunk.subarray(end + 1, length)));
  }
  return parse(lines.shift()!) as Order;
}
