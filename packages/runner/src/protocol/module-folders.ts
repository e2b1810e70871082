import { basename, dirname, join } from "node:path";

/** The `node_modules` folders that code in `from` can see, nearest first. */
export function* moduleFolders(from: string): Generator<string> {
  for (let folder = from; ; folder = dirname(folder)) {
    if (basename(folder) !== "node_modules") yield join(folder, "node_modules");
    if (dirname(folder) === folder) return;
  }
}
