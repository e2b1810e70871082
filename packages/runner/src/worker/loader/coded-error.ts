const ERROR_CLASSES: Partial<Record<string, ErrorConstructor>> = { TypeError, SyntaxError, RangeError };

/** An error like those of Node's own loader. `name` chooses its class. */
export function codedError(name: string, code: string | undefined, message: string): Error {
  const ErrorClass = ERROR_CLASSES[name] ?? Error;
  return Object.assign(new ErrorClass(message), name !== ErrorClass.name && { name }, code && { code });
}
