import { UsageError } from "../base/errors.ts";
import { CompilerError } from "./compiler.ts";

/** Whether an error is a fault of our own, which fails only what was being worked on. Any other ends the run. */
export function isFault(error: unknown, signal?: AbortSignal): boolean {
  return !(signal?.aborted === true || error instanceof UsageError || error instanceof CompilerError);
}
