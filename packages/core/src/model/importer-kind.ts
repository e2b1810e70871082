import { basename } from "node:path";
import { SOURCE_FILE } from "./document.ts";

/** The name of a module that is assembled from a comment: its document's with `_` for `.`, a number, and the rest. */
const FROM_COMMENT = /^(?<document>.+_[cm]?[jt]sx?)-\d+(?:-completed)?-?(?<rest>.*)$/;

/** What holds an import. A Unit's modules are on no disk, and `VirtualFiles` names them after their document. */
export function importerKind(
  path: string,
  isFile: (path: string) => boolean,
): "source" | "comment-example" | "page-example" {
  if (isFile(path)) return SOURCE_FILE.test(path) ? "source" : "page-example";
  const { document, rest } = FROM_COMMENT.exec(basename(path))?.groups ?? {};
  if (document === undefined) return "page-example";
  const isCopyOfDocument = rest?.replaceAll(".", "_") === document;
  return isCopyOfDocument ? "source" : "comment-example";
}
