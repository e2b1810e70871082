/** A specifier leads nowhere. `code` and `name` are those of the error that Node would throw. */
export class ResolveError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
    if (TYPE_ERRORS.includes(code)) this.name = "TypeError";
  }
}

const TYPE_ERRORS = ["ERR_INVALID_MODULE_SPECIFIER", "ERR_PACKAGE_IMPORT_NOT_DEFINED"];

/** enhanced-resolve's errors have no codes, so its version is pinned, and a test holds these to its wording. */
const NOT_FOUND = /^Can't resolve /;
const NOT_EXPORTED = /" is not exported under /;
const NOT_IMPORTED = / is not imported from package /;
const FOLDER = /^Resolving to directories is not possible with the (\w+) field/;
const INVALID_SPECIFIER = /^Request should /;
const INVALID_KEY = /^Exports field key /;
const INVALID_TARGET = /^Invalid "\w+" target |\(see (?:ex|im)ports field in /;
const MANIFEST_PATH = /(?:ports field in|package config) (.*?package\.json)/;

/** A part of a specifier that could take a pattern's target out of its package. */
const ESCAPING_SEGMENT = /[/\\](?:\.\.?|node_modules)(?:[/\\]|$)/;

export function isNotFound({ message }: Error): boolean {
  return NOT_FOUND.test(message);
}

/** The error that Node throws where enhanced-resolve gives this one. Any other is returned as it is. */
export function asNodeError(error: Error, specifier: string): Error {
  const { message } = error;
  const manifest = MANIFEST_PATH.exec(message)?.[1] ?? "package.json";
  if (!MANIFEST_PATH.test(message) && !FOLDER.test(message)) return error;
  if (NOT_EXPORTED.test(message) || FOLDER.exec(message)?.[1] === "exports") {
    const subpath = specifier.replace(/^(?:@[^/]*\/)?[^/]*/, ".");
    const fault =
      subpath === "." ? 'No "exports" main defined' : `Package subpath '${subpath}' is not defined by "exports"`;
    return new ResolveError("ERR_PACKAGE_PATH_NOT_EXPORTED", `${fault} in ${manifest}`);
  }
  if (NOT_IMPORTED.test(message)) return importNotDefined(specifier, `in package ${manifest}`);
  if (INVALID_KEY.test(message)) {
    const fault = '"exports" cannot mix subpaths and conditions.';
    return new ResolveError("ERR_INVALID_PACKAGE_CONFIG", `Invalid package config ${manifest}. ${fault}`);
  }
  if (INVALID_SPECIFIER.test(message) || FOLDER.test(message) || ESCAPING_SEGMENT.test(specifier)) {
    const fault = `Invalid module "${specifier}" is not a valid match in ${manifest}`;
    return new ResolveError("ERR_INVALID_MODULE_SPECIFIER", fault);
  }
  return INVALID_TARGET.test(message) ? new ResolveError("ERR_INVALID_PACKAGE_TARGET", message) : error;
}

export function importNotDefined(specifier: string, where: string): ResolveError {
  const message = `Package import specifier "${specifier}" is not defined ${where}`;
  return new ResolveError("ERR_PACKAGE_IMPORT_NOT_DEFINED", message);
}
