// All of a worker's own I/O is synchronous. It holds no handle open, so its event loop empties just when a job's
// would, and whatever a job printed has left the process before the job can hang or die.
import { readSync as nodeReadSync, writeSync as nodeWriteSync } from "node:fs";
import { PARENT_MESSAGES_FD } from "../../protocol/messages.ts";

const STDOUT_FD = 1;

// These are taken now, since a job may replace them.
const readSync = nodeReadSync;
const writeSync = nodeWriteSync;
const { reallyExit } = process as { reallyExit?: (code: number) => never };

/** Ends the process, and runs no listener. */
export const exitAtOnce: (code: number) => never = reallyExit?.bind(process) ?? process.exit.bind(process);

function sleepOneMillisecond(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

/** A child that shares a pipe can make it non-blocking. Any other system error means that the parent has gone. */
function retryUntilReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      if (code !== "EAGAIN" && code !== "EINTR") exitAtOnce(1);
      sleepOneMillisecond();
    }
  }
}

export function writeToParent(bytes: Uint8Array): void {
  let written = 0;
  while (written < bytes.length) written += retryUntilReady(() => writeSync(STDOUT_FD, bytes, written));
}

/** Blocks until it has read something, and returns how many bytes. Ends the process if the parent closed the pipe. */
export function readFromParent(buffer: Buffer): number {
  const length = retryUntilReady(() => readSync(PARENT_MESSAGES_FD, buffer));
  if (length === 0) exitAtOnce(0);
  return length;
}
