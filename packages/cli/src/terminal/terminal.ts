import type { ReadStream } from "node:tty";
import { CompilerError, reasonOf, UsageError } from "@tskeptic/core";
import type { Sink } from "tskeptic/service";

export type Keyboard = Pick<ReadStream, "setRawMode" | "on" | "off" | "pause">;

/** What the command is given of its process. */
export interface Terminal {
  stdout: Sink;
  stderr: Sink;
  /** Opens standard input. It is unset unless that is a terminal. */
  keyboard?: (() => Keyboard) | undefined;
  env: NodeJS.ProcessEnv;
  /** By default, the working directory of this process. */
  cwd?: string;
  /** Aborted when the user interrupts the command, or its output is closed. */
  signal: AbortSignal;
}

/** Prints why a run could not finish. Only a bug in tskeptic is printed with its stack. */
export function printError(error: unknown, { stderr }: Terminal): void {
  if (error instanceof UsageError || error instanceof CompilerError) {
    stderr.write(`doctest: ${error.message}\n`);
    return;
  }
  const details = error instanceof Error ? error.stack : undefined;
  stderr.write(`doctest: an internal error, which is a bug in tskeptic:\n${details ?? reasonOf(error)}\n`);
}
