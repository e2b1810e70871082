/** A bad flag, path or configuration. The message gives the cause and the cure; the command exits with 2. */
export class UsageError extends Error {
  override readonly name: string = "UsageError";
}

/** The message of anything thrown. */
export function reasonOf(thrown: unknown): string {
  return String((thrown as Partial<Error> | undefined)?.message ?? thrown);
}

/** Whether Node threw this for a failed system call. With `codes`, it must have one of them, such as `ENOENT`. */
export function isSystemError(thrown: unknown, ...codes: string[]): thrown is NodeJS.ErrnoException {
  if (!(thrown instanceof Error) || !("syscall" in thrown) || !("code" in thrown)) return false;
  return codes.length === 0 || codes.some((code) => code === thrown.code);
}

/** Whether this is an error with one of Node's codes, such as `MODULE_NOT_FOUND`. */
export function hasCode(thrown: unknown, ...codes: string[]): boolean {
  return thrown instanceof Error && "code" in thrown && codes.some((code) => code === thrown.code);
}
