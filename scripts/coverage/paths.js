import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Everything that a coverage run writes, apart from dist/. */
export const OUTPUT = join(ROOT, "coverage");

/** One byte for each statement of the source, which is 1 once the statement has run in any process. */
export const HITS_FILE = join(OUTPUT, "hits");

/** Whether an absolute path is a file whose coverage is measured. */
export function isMeasured(path) {
  const name = relative(ROOT, path).replaceAll("\\", "/");
  return /^packages\/[^/]+\/src\/.*\.[cm]?ts$/.test(name) && !/\.d\.[cm]?ts$/.test(name);
}

/** Where the instrumented copy of a measured file is kept. */
export function instrumentedPath(path) {
  return join(OUTPUT, "instrumented", `${relative(ROOT, path)}.txt`);
}
