// Sums up what a write adds to the baseline, for its author to read before committing it.
import { groupBy } from "@tskeptic/core";
import { byPlace } from "../model/order.ts";
import type { Additions, Result } from "../model/report.ts";
import type { Project } from "../project/project.ts";
import type { Judged } from "../results/result-collector.ts";
import type { Baseline } from "./baseline.ts";
import { fileOf } from "./entries.ts";

type Placeholder = Additions["placeholders"][number];

export function additionsOf(recorded: readonly Judged[], baseline: Baseline, project: Project): Additions {
  const examples = { passed: 0, fragment: 0, environment: 0, doubtful: 0, sure: 0 };
  for (const { result } of recorded) examples[kindOf(result)]++;
  const slipsFirst = (a: Placeholder, b: Placeholder): number => Number(!a.hint) - Number(!b.hint) || byPlace(a, b);
  const all = recorded.flatMap((judged) => newPlaceholdersOf(judged, baseline, project)).sort(slipsFirst);
  const byDocument = groupBy(all, ({ file, name }) => JSON.stringify([file, name]));
  return { examples, placeholders: Array.from(byDocument.values(), ([first]) => first) };
}

function kindOf({ diagnosis, doubt }: Result): keyof Additions["examples"] {
  if (diagnosis !== "mistake") return diagnosis ?? "passed";
  return doubt ? "doubtful" : "sure";
}

function newPlaceholdersOf({ candidate, verdict }: Judged, baseline: Baseline, project: Project): Placeholder[] {
  const { triage, findings } = verdict;
  const listed = baseline.namesIn(fileOf(candidate.path, project)).filter(({ kind }) => kind === "placeholder");
  const known = [...listed.map(({ name }) => name), ...(candidate.example.attributes.placeholders ?? [])];
  const mistakes = triage?.diagnosis === "mistake" ? findings : [];
  return (triage?.placeholders ?? [])
    .filter(({ name }) => !known.includes(name))
    .map(({ name, finding: { at, cause } }) => {
      // A placeholder that is one of a mistake's problems may be a slip.
      const slip = mistakes.find((finding) => finding.at.start === at.start && finding.cause === cause);
      return { name, ...project.documents.placeOf(at), ...(slip && { hint: slip.hint ?? slip.message }) };
    });
}
