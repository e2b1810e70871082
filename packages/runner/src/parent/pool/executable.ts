import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { isPathError } from "../base/errors.ts";

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch (error) {
    if (!isPathError(error)) throw error;
    return false;
  }
}

/** Finds a command as a shell in the current folder would. Throws, with the code `ENOENT`, if there is none. */
export function findExecutable(command: string): string {
  const isPath = /[/\\]/.test(command);
  const folders = isPath ? ["."] : (process.env.PATH ?? "").split(delimiter);
  const extensions = process.platform === "win32" ? [...(process.env.PATHEXT ?? ".EXE;.CMD").split(";"), ""] : [""];
  const candidates = folders.flatMap((folder) => extensions.map((extension) => resolve(folder, command + extension)));
  const found = candidates.find(isExecutable);
  if (found) return found;
  throw Object.assign(new Error(`The runtool "${command}" was not found, or cannot be run`), { code: "ENOENT" });
}
