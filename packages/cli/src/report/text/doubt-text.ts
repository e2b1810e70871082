import { groupBy, type Doubt } from "@tskeptic/core";
import { DOUBTS } from "@tskeptic/service";
import type { Result } from "tskeptic/service";
import { oneLine, printableJson } from "./printable.ts";
import { pluralize } from "./wording.ts";

export const EXCLUDE_ADVICE = "To leave these pages out, add this to package.json in the project's root:";

/** The doubtful mistakes of each kind that occurs, in the order of `DOUBTS`. */
export function groupByDoubt(results: readonly Result[]): { doubt: Doubt; results: Result[] }[] {
  return (Object.keys(DOUBTS) as Doubt[])
    .map((doubt) => ({ doubt, results: results.filter((result) => result.doubt === doubt) }))
    .filter((group) => group.results.length > 0);
}

/** A line for each page or folder that could be excluded, such as `docs/api (73 examples)`. */
export function excludableLines(results: readonly Result[]): string[] {
  const paths = results.flatMap(({ exclude }) => exclude ?? []);
  const byPath = groupBy(paths, (path) => path);
  return Array.from(byPath, ([path, { length }]) => `${oneLine(path)} (${pluralize(length, "example")})`);
}

/** The JSON that leaves out those pages and folders, on one line if that fits. Empty if there are none. */
export function excludeSetting(results: readonly Result[], columns: number): string[] {
  const paths = new Set(results.flatMap(({ exclude }) => exclude ?? []));
  if (paths.size === 0) return [];
  const exclude = Array.from(paths, escapeGlob);
  const line = `{ "doctest": { "exclude": [${exclude.map((glob) => printableJson(glob)).join(", ")}] } }`;
  return line.length <= columns ? [line] : printableJson({ doctest: { exclude } }, 2).split("\n");
}

/** The setting takes globs, and a docs site may well have a folder called `(blog)` or `[version]`. */
function escapeGlob(path: string): string {
  return path.replace(/[!"()*?[\\\]{|}]/g, "\\$&");
}
