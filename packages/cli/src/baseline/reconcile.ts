// Holds the baseline's entries to what a run found. A run may cover part of the project, and then keeps the rest.
import { join } from "node:path";
import { groupBy, statOf } from "@tskeptic/core";
import type { BaselineChanges } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { Judged } from "../results/result-collector.ts";
import { changeBaseline, type ExampleEntry, type NameEntry } from "./baseline-file.ts";
import { entryFor, exampleKey, fileOf, nameKey, recordOf } from "./entries.ts";

export interface BaselineState {
  path: string;
  entries: readonly ExampleEntry[];
  /** Those that excused a failure in this run. */
  used: ReadonlySet<ExampleEntry>;
  isWritten: boolean;
  acceptsFragments: boolean;
}

export interface TestedDocuments {
  /** Every example in the documents that were read, selected or not. */
  found: readonly Candidate[];
  judged: readonly Judged[];
  /** Those documents, if they are not all that were selected. */
  seen: ReadonlySet<string> | undefined;
}

export async function reconcile(
  state: BaselineState,
  tested: TestedDocuments,
  project: Project,
): Promise<BaselineChanges> {
  const run = new Reconciliation(state, tested, project);
  const named = ({ file, title }: ExampleEntry): { file: string; name: string } => {
    const shown = project.documents.nameOf(join(project.workspace.root.directory, file));
    return { file: shown, name: title ? `${shown} - ${title}` : shown };
  };
  const changes = {
    file: project.documents.nameOf(state.path),
    fixed: run.fixed().map(named),
    gone: state.entries.filter((entry) => run.isGone(entry)).map(named),
  };
  if (!state.isWritten) return changes;
  const { examples } = await changeBaseline(state.path, (current) => ({
    examples: run.examplesAfter(current.examples),
    names: run.namesAfter(current.names),
  }));
  const fragments = tested.judged.filter(({ result }) => result.status === "known" && result.diagnosis === "fragment");
  return { ...changes, recorded: examples.length + fragments.length };
}

class Reconciliation {
  readonly #state: BaselineState;
  readonly #tested: TestedDocuments;
  readonly #project: Project;
  readonly #found: ReadonlyMap<string, Candidate[]>;
  readonly #judged: ReadonlyMap<string, Judged[]>;

  constructor(state: BaselineState, tested: TestedDocuments, project: Project) {
    this.#state = state;
    this.#tested = tested;
    this.#project = project;
    this.#found = groupBy(tested.found, (candidate) => exampleKey(entryFor(candidate, project)));
    this.#judged = groupBy(tested.judged, ({ candidate }) => exampleKey(entryFor(candidate, project)));
  }

  isGone(entry: ExampleEntry): boolean {
    return !this.#found.has(exampleKey(entry)) && this.#wasLookedAt(entry.file);
  }

  /** The entries beyond those that examples may still need. */
  fixed(): ExampleEntry[] {
    return [...groupBy(this.#state.entries, exampleKey)].flatMap(([key, entries]) => {
      // An entry of version 1 may be for a fragment, which has not been fixed by being accepted.
      const mayBeForFragment = entries.some(({ problems }) => !problems);
      const failing = this.#failing(key).filter((judged) => mayBeForFragment || !this.#isAcceptedFragment(judged));
      return entries.slice(failing.length + this.#unproven(key));
    });
  }

  /** `current` is what the file holds now, which another run may have added to. */
  examplesAfter(current: readonly ExampleEntry[]): ExampleEntry[] {
    const used = new Set([...this.#state.used].map((entry) => JSON.stringify(entry)));
    const isUsed = (entry: ExampleEntry): number => Number(used.has(JSON.stringify(entry)));
    const present = current.filter((entry) => !this.isGone(entry));
    const kept = [...groupBy(present, exampleKey)].flatMap(([key, entries]) => {
      const stillFailing = this.#failing(key).filter(({ result }) => result.status === "failed");
      return entries.sort((a, b) => isUsed(a) - isUsed(b)).slice(0, stillFailing.length + this.#unproven(key));
    });
    const known = this.#tested.judged.filter(
      (judged) => judged.result.status === "known" && !judged.result.updated && !this.#isAcceptedFragment(judged),
    );
    const recorded = known.map(({ candidate, verdict }) => ({
      ...entryFor(candidate, this.#project),
      problems: verdict.findings.map((finding) => recordOf(finding, candidate, this.#project)).sort(),
    }));
    return [...kept, ...recorded];
  }

  namesAfter(current: readonly NameEntry[]): NameEntry[] {
    const { found, judged } = this.#tested;
    const proven = new Set(judged.filter((item) => this.#isProven(item)).map(({ candidate }) => candidate));
    const inDoubt = new Set(found.filter((item) => !proven.has(item)).map(({ path }) => fileOf(path, this.#project)));
    const failed = judged.filter(({ result }) => result.status === "failed");
    const stillNeeded = new Set(failed.flatMap((item) => this.#namesOf(item, true)).map(nameKey));
    const kept = current.filter(
      (entry) => inDoubt.has(entry.file) || !this.#wasLookedAt(entry.file) || stillNeeded.has(nameKey(entry)),
    );
    const accepted = judged.filter(({ result }) => result.status !== "failed");
    return [...kept, ...accepted.flatMap((item) => this.#namesOf(item, false))];
  }

  #namesOf({ candidate, verdict }: Judged, withDropped: boolean): NameEntry[] {
    const file = fileOf(candidate.path, this.#project);
    const uses = (verdict.names ?? []).filter(({ isDeclared }) => isDeclared || withDropped);
    return [
      ...(verdict.triage?.placeholders ?? []).map(({ name }): NameEntry => ({ file, kind: "placeholder", name })),
      ...uses.map(({ name }): NameEntry => ({ file, kind: "uses", name })),
    ];
  }

  /** Whether this run read a document, or would have if it were still there. */
  #wasLookedAt(file: string): boolean {
    const project = this.#project;
    const path = join(project.workspace.root.directory, file);
    if (this.#tested.seen?.has(path) === false) return false;
    return project.selected.has(path) || (project.wouldSelect(path) && !statOf(path));
  }

  #failing(key: string): Judged[] {
    const judged = this.#judged.get(key) ?? [];
    return judged.filter(
      (item) => item.verdict.findings.length > 0 && !item.result.updated && this.#countsAsTested(item),
    );
  }

  /** How many examples of a key this run says nothing sure about. Any of them may be the one that an entry is for. */
  #unproven(key: string): number {
    const tested = (this.#judged.get(key) ?? []).filter((judged) => this.#countsAsTested(judged));
    return (this.#found.get(key)?.length ?? Infinity) - tested.length;
  }

  #countsAsTested(judged: Judged): boolean {
    const { result } = judged;
    const needsEntry = result.diagnosis !== undefined && !this.#isAcceptedFragment(judged);
    return this.#isProven(judged) || needsEntry || result.updated === true;
  }

  /** An example that is ignored on this platform alone, or that `--no-run` only checked, may yet fail elsewhere. */
  #isProven({ candidate, result }: Judged): boolean {
    if (result.status === "ignored") return candidate.example.attributes.ignore === true;
    return !this.#project.settingsOf(candidate.pkg).noRun;
  }

  #isAcceptedFragment({ result }: Judged): boolean {
    return result.diagnosis === "fragment" && this.#state.acceptsFragments;
  }
}
