import { join } from "node:path";
import { groupBy, type NameUse } from "@tskeptic/core";
import type { BaselineChanges } from "../model/report.ts";
import type { Finding, Triage, Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { BASELINE_NAME, readBaseline, type BaselineFile, type ExampleEntry, type NameEntry } from "./baseline-file.ts";
import { entryFor, exampleKey, fileOf, nameKey, recordOf } from "./entries.ts";
import { reconcile, type TestedDocuments } from "./reconcile.ts";

/** A failure, as the baseline sees it. */
export interface Standing {
  isKnown: boolean;
  /** With whatever the baseline has to add. */
  verdict: Verdict;
}

type Failure = Verdict & { triage: Triage };

const NEW_PLACEHOLDER =
  "The baseline lists no such placeholder for this document. If the library has renamed or dropped it, correct the example. If it stands for the reader's own code, run with --accept.";
const NEW_PROBLEM = "This example is in the baseline, but with other problems than this one.";

/** The failures that a project has accepted. */
export class Baseline {
  readonly #project: Project;
  readonly #path: string;
  readonly #file: BaselineFile | undefined;
  readonly #names: ReadonlySet<string>;
  /** By key, the entries that have excused nothing yet. One excuses one failure, so a new copy of a known one fails. */
  readonly #unused: ReadonlyMap<string, ExampleEntry[]>;
  readonly #used = new Set<ExampleEntry>();

  constructor(project: Project) {
    this.#project = project;
    this.#path = join(project.workspace.root.directory, BASELINE_NAME);
    this.#file = readBaseline(this.#path);
    this.#names = new Set(this.#file?.names.map(nameKey));
    this.#unused = groupBy(this.#file?.examples ?? [], exampleKey);
  }

  /** Whether this run writes the file. */
  get isWritten(): boolean {
    const { accept, updateBaseline } = this.#project.flags;
    return accept === true || updateBaseline === true;
  }

  get acceptsFragments(): boolean {
    return this.isWritten || (this.#file?.acceptsFragments ?? false);
  }

  /** Asked once of each example that fails. */
  standingOf(candidate: Candidate, verdict: Verdict, triage: Triage): Standing {
    const entries = this.#file ? (this.#unused.get(exampleKey(entryFor(candidate, this.#project))) ?? []) : [];
    const excusesAnything = this.#take(entries, ({ problems }) => !problems);
    if (excusesAnything || this.#project.flags.updateBaseline) return { isKnown: true, verdict };

    const dropped = (verdict.names ?? []).filter(
      ({ name, isDeclared }) => !isDeclared && this.#has(candidate, "uses", name),
    );
    if (dropped.length === 0) return this.#standingAmong(entries, candidate, { ...verdict, triage });
    const worse = withoutDoubt(withDroppedNames({ ...verdict, triage }, dropped));
    return worse.triage.doubt ? this.#standingAmong(entries, candidate, worse) : { isKnown: false, verdict: worse };
  }

  /** Finds the entries that are fixed or gone, and records the run if asked to. */
  async reconcile(tested: TestedDocuments): Promise<BaselineChanges | undefined> {
    if (!this.#file && !this.isWritten) return undefined;
    const { isWritten, acceptsFragments } = this;
    const state = {
      path: this.#path,
      entries: this.#file?.examples ?? [],
      used: this.#used,
      isWritten,
      acceptsFragments,
    };
    return reconcile(state, tested, this.#project);
  }

  /** `entries` are the unused ones for the example's code. */
  #standingAmong(entries: ExampleEntry[], candidate: Candidate, failure: Failure): Standing {
    if (failure.triage.diagnosis === "fragment") {
      const unknown = { isKnown: false, verdict: failure };
      const standing = this.acceptsFragments ? this.#standingOfAccepted(candidate, failure) : unknown;
      // It may have been recorded whole, when it was taken for a mistake and so had no placeholders to list.
      return !standing.isKnown && this.#take(entries, () => true) ? { isKnown: true, verdict: failure } : standing;
    }
    const records = failure.findings.map((finding) => recordOf(finding, candidate, this.#project));
    const isRecorded = this.#take(entries, ({ problems = [] }) => notAmong(records, problems).length === 0);
    if (isRecorded || this.#isListedSlip(candidate, failure)) return this.#standingOfAccepted(candidate, failure);

    const recorded = entries[0]?.problems;
    const verdict = recorded ? withoutDoubt(withNewProblemsMarked(failure, notAmong(records, recorded))) : failure;
    const { diagnosis, doubt } = verdict.triage;
    const isSure = diagnosis === "mistake" && !doubt;
    return this.#project.flags.accept && !isSure ? { isKnown: true, verdict: failure } : { isKnown: false, verdict };
  }

  /** Whoever listed a name as a placeholder has settled that it is no slip. */
  #isListedSlip(candidate: Candidate, { triage, findings }: Failure): boolean {
    const listed = triage.placeholders.filter(({ name }) => this.#has(candidate, "placeholder", name));
    const isListed = ({ at }: Finding): boolean => listed.some(({ finding }) => finding.at.start === at.start);
    return (
      triage.doubt === "slip" &&
      findings.slice(0, 1).every(isListed) &&
      findings.every(({ cause }) => cause === findings[0]?.cause)
    );
  }

  /** A failure that is accepted still fails for a placeholder that is not. */
  #standingOfAccepted(candidate: Candidate, verdict: Failure): Standing {
    const { triage } = verdict;
    const { accept } = this.#project.flags;
    const unlisted = accept ? [] : triage.placeholders.filter(({ name }) => !this.#has(candidate, "placeholder", name));
    if (unlisted.length === 0) return { isKnown: true, verdict };
    const findings = unlisted.map(({ finding }) => ({ ...finding, hint: NEW_PLACEHOLDER }));
    const newPlaceholders = unlisted.map(({ name }) => name);
    const remaining = triage.diagnosis === "mistake" ? verdict.findings : [];
    return {
      isKnown: false,
      verdict: { ...verdict, findings: [...findings, ...remaining], triage: { ...triage, newPlaceholders } },
    };
  }

  #has({ path }: Candidate, kind: NameEntry["kind"], name: string): boolean {
    return this.#names.has(nameKey({ file: fileOf(path, this.#project), kind, name }));
  }

  /** Uses up the entry with the fewest problems that fits. Returns whether there is one. */
  #take(entries: ExampleEntry[], fits: (entry: ExampleEntry) => boolean): boolean {
    const [entry] = entries.filter(fits).sort((a, b) => (a.problems?.length ?? 0) - (b.problems?.length ?? 0));
    if (!entry) return false;
    entries.splice(entries.indexOf(entry), 1);
    this.#used.add(entry);
    return true;
  }
}

/** The indexes of the records that are left once each recorded problem has accounted for one. */
function notAmong(records: readonly string[], recorded: readonly string[]): number[] {
  const left = [...recorded];
  return [...records.entries()].flatMap(([index, record]) => {
    if (!left.includes(record)) return index;
    left.splice(left.indexOf(record), 1);
    return [];
  });
}

/** The new problems come first, since a report shows only the first few. */
function withNewProblemsMarked(verdict: Failure, indexes: readonly number[]): Failure {
  const added = verdict.findings.filter((_, index) => indexes.includes(index));
  const marked = added.map((finding) => ({ ...finding, hint: [NEW_PROBLEM, finding.hint].filter(Boolean).join(" ") }));
  return { ...verdict, findings: [...marked, ...verdict.findings.filter((finding) => !added.includes(finding))] };
}

/** What got worse though nobody edited it is a sure mistake, unless it is about the past, which the library may leave. */
function withoutDoubt(verdict: Failure): Failure {
  if (verdict.triage.doubt === "history") return verdict;
  return { ...verdict, triage: { ...verdict.triage, doubt: undefined, exclude: undefined } };
}

function withDroppedNames(verdict: Failure, dropped: readonly NameUse[]): Failure {
  const { triage } = verdict;
  const remaining = triage.diagnosis === "mistake" ? verdict.findings : [];
  const unreported = dropped.filter(({ at }) => !remaining.some((finding) => finding.at.start === at.start));
  const findings = unreported.map(({ name, at }): Finding => ({
    kind: "invalid-example",
    cause: "undefined-name",
    at,
    message: `The library had \`${name}\` when the baseline was written, and no longer does.`,
    hint: "Correct the example. If this one is not the library's, run --update-baseline on this document.",
  }));
  return { ...verdict, findings: [...findings, ...remaining], triage: { ...triage, diagnosis: "mistake" } };
}
