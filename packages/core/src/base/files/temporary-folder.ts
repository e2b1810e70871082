import { tmpdir } from "node:os";
import { reasonOf, UsageError } from "../errors.ts";

/** The error for a temporary folder that is full, missing or read-only. `cause` is what the system threw. */
export function temporaryFolderError(cause: unknown): UsageError {
  const cure = "Make room in it, or set TMPDIR, or TEMP on Windows, to another folder.";
  return new UsageError(`The temporary folder ${tmpdir()} cannot be written: ${reasonOf(cause)}\n${cure}`, { cause });
}
