// What the baseline keeps of one example: all that the compiler and Node said of it, before any excuse.
import { rangeIn } from "@tskeptic/core";
import { compare } from "../model/order.ts";
import { unexcusedIn, type Finding, type Verdict } from "../model/verdict.ts";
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
  /** Those that the second reading excused, each after its lines, as in `2-4 type-error at {`. */
  excused?: string[] | undefined;
  placeholders?: string[] | undefined;
  /** The other names and modules that are not found. */
  missing?: string[] | undefined;
  /** The library's symbols that it may use where the compiler cannot see them. */
  uses?: string[] | undefined;
  /** The lines of the stated results that were neither shown to hold nor to be wrong. */
  unchecked?: number[] | undefined;
  /** It was run to its end, or was stopped at this one of its lines. Unset if it was not run. */
  ran?: true | number | undefined;
}

/** The lines of its example's code on which a problem begins and ends, from 1; 0 if it is not in that code. */
type Lines = [first: number, last: number];

const ENDINGS = new Set<Finding["kind"]>(["thrown", "timeout", "exit", "crash"]);

export function recordOf(id: string, candidate: Candidate, verdict: Verdict, project: Project): ExampleRecord {
  const { triage, uses = [] } = verdict;
  const file = fileOf(candidate.path, project);
  const lines = verdict.undecided?.map((finding) => linesOf(finding, candidate, project)[0]);
  const unchecked = lines?.length ? lines : undefined;
  if (!triage) return { file, id, passed: true, unchecked, ran: verdict.duration === undefined ? undefined : true };

  const key = (finding: Finding): string => keyOf(finding, candidate, project);
  const missingName = (finding: Finding): string | undefined => missingNameOf(finding, candidate, project);
  const problems = unexcusedIn({ ...verdict, triage });
  const all = [...problems, ...triage.excused];
  const placeholders = triage.placeholders.map(({ name }) => name);
  const missing = new Set(all.flatMap((finding) => missingName(finding) ?? []));
  // A name that is not found is one problem, however often it is used.
  const excused = triage.excused.filter((finding) => missingName(finding) === undefined);
  const ending = all.find(({ kind }) => ENDINGS.has(kind));
  const reach = ending ? linesOf(ending, candidate, project)[0] : true;
  return {
    file,
    id,
    title: problems.length > 0 ? candidate.example.title : undefined,
    problems: listOf(problems.map(key)),
    excused: listOf(excused.map((finding) => `${linesOf(finding, candidate, project).join("-")} ${key(finding)}`)),
    placeholders: listOf(placeholders),
    missing: listOf([...missing].filter((name) => !placeholders.includes(name))),
    uses: listOf(uses),
    unchecked: triage.wasRun ? unchecked : undefined,
    ran: triage.wasRun ? reach : undefined,
  };
}

export function namesLackedBy({ placeholders = [], missing = [] }: ExampleRecord): string[] {
  return [...placeholders, ...missing];
}

/** A problem of a record. Only one that was excused has its lines. */
export interface RecordedProblem {
  key: string;
  lines?: Lines;
}

export function problemsIn({ problems = [], excused = [] }: ExampleRecord): RecordedProblem[] {
  const withLines = excused.map((text): RecordedProblem => {
    const [, first, last, key = ""] = /^(\d+)-(\d+) (.*)/s.exec(text) ?? [];
    return { key, lines: [Number(first), Number(last)] };
  });
  return [...withLines, ...problems.map((key) => ({ key }))];
}

export function linesOf({ at }: Finding, { path, example }: Candidate, project: Project): Lines {
  const { code } = example;
  const start = Math.max(0, code.text.search(/\S/));
  const { file = path, ...whole } = rangeIn(code, { start, end: code.text.length });
  if (at.file !== file || at.start < whole.start || at.start > whole.end) return [0, 0];
  const lineAt = (offset: number): number => project.documents.linesOf(file).positionAt(offset).line;
  const above = lineAt(whole.start) - 1;
  return [lineAt(at.start) - above, lineAt(at.end) - above];
}

function listOf(items: readonly string[]): string[] | undefined {
  return items.length > 0 ? items.toSorted(compare) : undefined;
}
