import { createRequire } from "node:module";

/** The file that Node finds for a specifier, such as a dependency's style sheet; `undefined` if it finds none. */
export function installedFile(specifier: string, importer: string): string | undefined {
  try {
    return createRequire(importer).resolve(specifier);
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (!/MODULE_NOT_FOUND|^ERR_(?:PACKAGE|INVALID)_/.test(code)) throw error;
    return undefined;
  }
}
