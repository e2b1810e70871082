import type { Thrown } from "../../protocol/job.ts";
import { failure } from "../../protocol/messages.ts";
import { errorFields } from "../base/errors.ts";

/** A module cannot be found or read. `thrown` is the error that Node would throw at the importer. */
export class LoadError extends Error {
  readonly thrown: Thrown;

  constructor(code: string | undefined, message: string, name = "Error") {
    super(message);
    this.thrown = failure(name, code, message);
  }
}

/** Whatever stopped a module from being found or read, as data. */
export function toFailure(error: unknown): Thrown {
  if (error instanceof LoadError) return error.thrown;
  const { name = "Error", code, path, message = String(error) } = errorFields(error);
  const thrown = failure(name, typeof code === "string" ? code : undefined, message);
  return { ...thrown, ...(typeof path === "string" && { path }) };
}
