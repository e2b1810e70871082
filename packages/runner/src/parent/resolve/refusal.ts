import type { Thrown } from "../../protocol/job.ts";
import { failure } from "../../protocol/messages.ts";

/** Carries the error that Node would throw at the importer. */
export class Refusal extends Error {
  readonly thrown: Thrown;

  constructor(code: string | undefined, message: string, name = "Error") {
    super(message);
    this.thrown = failure(name, code, message);
  }
}

/** Whatever stopped a module from being found or read, as data. */
export function toFailure(error: unknown): Thrown {
  if (error instanceof Refusal) return error.thrown;
  const { name = "Error", code, message = String(error) } = Object(error) as Partial<NodeJS.ErrnoException>;
  return failure(name, typeof code === "string" ? code : undefined, message);
}
