import { doctest } from "../../../../packages/cli/src/run/doctest.ts";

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

export const standings = async (project, options) => standingsIn(await reportOf(project, options));

export const linesOf = (project) => project.read(FILE).trim().split("\n").slice(1);
