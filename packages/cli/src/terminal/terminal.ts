import { CompilerError, UsageError } from "@tskeptic/core";
import type { Sink } from "../model/reporter.ts";

export interface Terminal {
  stdout: Sink;
  stderr: Sink;
  env: NodeJS.ProcessEnv;
  signal: AbortSignal;
}

/** Only a fault of our own is told with its stack. */
export function explain(error: unknown, { stderr }: Terminal): void {
  const expected = error instanceof UsageError || error instanceof CompilerError;
  stderr.write(
    `doctest: ${expected ? error.message : `an internal error, which is a bug in tskeptic:\n${(error as Error).stack}`}\n`,
  );
}
