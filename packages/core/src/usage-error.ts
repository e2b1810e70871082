/** A bad flag, path or configuration. The message gives the cause and the cure; the command exits with 2. */
export class UsageError extends Error {
  override readonly name: string = "UsageError";
}

/** The message of anything thrown. */
export function reasonOf(thrown: unknown): string {
  return String((thrown as Partial<Error> | undefined)?.message ?? thrown);
}
