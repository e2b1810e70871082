import { readdirSync, statSync, type Dirent, type Stats } from "node:fs";
import { hasCode, isSystemError } from "../errors.ts";

/** `undefined` if nothing can be reached at the path. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (isUnreachable(error)) return undefined;
    throw error;
  }
}

/** A folder that is absent, or cannot be read, has no entries. */
export function entriesOf(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch (error) {
    if (isUnreachable(error)) return [];
    throw error;
  }
}

/**
 * The system refuses a link that loops, a file in place of a folder, a name too long, or a folder that is not ours to
 * read. Node refuses a path with a null character, which a specifier in an example may have.
 */
function isUnreachable(error: unknown): boolean {
  return isSystemError(error) || hasCode(error, "ERR_INVALID_ARG_VALUE");
}
