// What the baseline keeps of one example: all that the compiler and Node said of it, before any excuse.
import { compare } from "../model/order.ts";
import type { Finding, Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { fileOf, keyOf, missingNameOf } from "./entries.ts";

/** Its lists are sorted, and are left out when empty. */
export interface ExampleRecord {
  /** Relative to the baseline's folder, with `/`. */
  file: string;
  /** Its hash. Where a document has the same example several times, which one it is follows, as in ` 2/3`. */
  id: string;
  passed?: boolean | undefined;
  /** For readers, where there are `problems`. */
  title?: string | undefined;
  /** Those that make it a mistake, or that this machine is the cause of. */
  problems?: string[] | undefined;
  /** Those that the second reading excused, but for the names that are not found. */
  excused?: string[] | undefined;
  placeholders?: string[] | undefined;
  /** The other names and modules that are not found. */
  missing?: string[] | undefined;
  /** The library's symbols that it may use where the compiler cannot see them. */
  uses?: string[] | undefined;
  /** It was run to its end, or was stopped at this one of its lines. Unset if it was not run. */
  ran?: true | number | undefined;
}

const ENDINGS = new Set<Finding["kind"]>(["thrown", "timeout", "exit", "crash"]);

export function recordOf(id: string, candidate: Candidate, verdict: Verdict, project: Project): ExampleRecord {
  const { triage, findings, uses = [] } = verdict;
  const file = fileOf(candidate.path, project);
  if (!triage) return { file, id, passed: true, ran: verdict.duration === undefined ? undefined : true };

  const key = (finding: Finding): string => keyOf(finding, candidate, project);
  const missingName = (finding: Finding): string | undefined => missingNameOf(finding, candidate, project);
  const problems = triage.diagnosis === "fragment" ? [] : findings;
  const all = [...problems, ...triage.excused];
  const placeholders = triage.placeholders.map(({ name }) => name);
  const missing = new Set(all.flatMap((finding) => missingName(finding) ?? []));
  const ending = all.find(({ kind }) => ENDINGS.has(kind));
  const reach = ending ? lineOf(ending, candidate, project) : true;
  return {
    file,
    id,
    title: problems.length > 0 ? candidate.example.title : undefined,
    problems: listOf(problems.map(key)),
    excused: listOf(triage.excused.filter((finding) => missingName(finding) === undefined).map(key)),
    placeholders: listOf(placeholders),
    missing: listOf([...missing].filter((name) => !placeholders.includes(name))),
    uses: listOf(uses),
    ran: triage.wasRun ? reach : undefined,
  };
}

export function namesLackedBy({ placeholders = [], missing = [] }: ExampleRecord): string[] {
  return [...placeholders, ...missing];
}

/** How many lines below its example's opening a problem is; 0 if it is not in the block. */
export function lineOf({ at }: Finding, { path, example }: Candidate, project: Project): number {
  if (at.file !== path) return 0;
  const { line } = project.documents.linesOf(path).positionAt(at.start);
  return line > example.line && line <= example.lastLine ? line - example.line : 0;
}

function listOf(items: readonly string[]): string[] | undefined {
  return items.length > 0 ? items.toSorted(compare) : undefined;
}
