// These read properties and avoid `instanceof`: when the runner is itself loaded in a `node:vm` context, Node's errors
// belong to another realm.

/** The properties of anything thrown. */
export const errorFields = (thrown: unknown): Partial<NodeJS.ErrnoException> => Object(thrown) as object;

/** Whether the `code` of an error is one of `codes`. */
export function hasErrorCode(thrown: unknown, ...codes: string[]): boolean {
  const { code } = errorFields(thrown);
  return code !== undefined && codes.includes(code);
}

/** Whether a file operation failed because of its path: the system refused it, or it has a null byte. */
export function isPathError(thrown: unknown): boolean {
  return errorFields(thrown).syscall !== undefined || hasErrorCode(thrown, "ERR_INVALID_ARG_VALUE");
}

/** Whether a parser rejected its input, as invalid or as nested too deeply for the stack. */
export function isParseFailure(thrown: unknown): boolean {
  const { name } = errorFields(thrown);
  return name === "SyntaxError" || name === "RangeError";
}
