import { resolve } from "node:path";
import { DOCUMENT_KINDS, isDocumentPath, UsageError, type Disk } from "@tskeptic/core";

/** Editors and our own reports add a column, which is accepted and not used. */
const FILE_AND_LINE = /^(.+?):(\d+)(?::\d+)?$/;
const GLOB_CHARACTER = /[*?[{]/;

export interface PathArgument {
  /** A file, a folder or a glob, as the user wrote it. */
  pattern: string;
  line?: number;
}

/** Reads a file, a folder, a glob or `file:line`. It throws a `UsageError` for a path that cannot have examples. */
export function parsePathArgument(text: string, cwd: string, disk: Disk): PathArgument {
  const exists = (path: string): boolean => disk.isFile(resolve(cwd, path)) || disk.isDirectory(resolve(cwd, path));
  // A file's own name may end like a line number.
  const argument = exists(text) ? { pattern: text } : splitLine(text);

  const { pattern } = argument;
  if (!exists(pattern) && !GLOB_CHARACTER.test(pattern)) {
    throw new UsageError(`${pattern} does not exist. Give a file, a folder, a glob or file:line.`);
  }
  if (disk.isFile(resolve(cwd, pattern)) && !isDocumentPath(pattern)) {
    const formats = new Set(DOCUMENT_KINDS.flatMap((kind) => kind.formats));
    const list = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(formats);
    throw new UsageError(`${pattern} is not ${list}, so it has no examples. Leave it out.`);
  }
  return argument;
}

function splitLine(text: string): PathArgument {
  const [, file, line] = FILE_AND_LINE.exec(text) ?? [];
  return file === undefined ? { pattern: text } : { pattern: file, line: Number(line) };
}
