import { doctest, fence, project } from "../../../support/project.js";

export const FILE = "doctest-baseline.jsonl";
export const ACCEPT = { accept: true };

export const reportOf = ({ root }, options) => doctest({ cwd: root, noCache: true, ...options });

/** A word for each example: its status, or for a failure `worse`, `sure`, its doubt or its diagnosis. */
export function standingsIn({ examples }) {
  return examples.map(({ status, diagnosis, doubt, regression, newPlaceholders }) => {
    if (status !== "failed") return status;
    if (newPlaceholders) return "new placeholder";
    if (diagnosis !== "mistake" || doubt) return doubt ?? diagnosis;
    return regression ? "worse" : "sure";
  });
}

export const standings = async (made, options) => standingsIn(await reportOf(made, options));

export const linesOf = (made) => made.read(FILE).trim().split("\n").slice(1);

export const page = (...codes) => codes.map((code) => fence(code)).join("\n");
export const source = (text) => ({ "src/index.ts": text });

export async function accepted(t, files, options = ACCEPT) {
  const p = project(t, files);
  t.true((await reportOf(p, options)).ok);
  return p;
}
