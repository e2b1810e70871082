// Holds the baseline's entries to what a run found. A run may cover part of the project, and then keeps the rest.
import { join } from "node:path";
import { groupBy, statOf } from "@tskeptic/core";
import type { BaselineChanges } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import { writesBaseline } from "../options/options.ts";
import type { Project } from "../project/project.ts";
import type { Judged } from "../results/result-collector.ts";
import { additionsOf } from "./additions.ts";
import {
  baselinePath,
  changeBaseline,
  lineOfEntry,
  namesOfEntry,
  VERSION,
  type Entry,
  type NameEntry,
  type OlderEntry,
} from "./baseline-file.ts";
import type { Baseline } from "./baseline.ts";
import { fileOf, mayUse, notAmong } from "./entries.ts";
import { recordOf, type ExampleRecord } from "./record.ts";

interface Tested {
  judged: readonly Judged[];
  /** The documents that were read, if they are not all that were selected. */
  seen: ReadonlySet<string> | undefined;
}

/** Finds the entries that are fixed or gone, and records the run if asked to. */
export async function reconcile(baseline: Baseline, tested: Tested, project: Project): Promise<BaselineChanges> {
  const run = new Reconciliation(baseline, tested, project);
  const named = ({ file, title }: ExampleRecord | OlderEntry): { file: string; name: string } => {
    const shown = project.documents.nameOf(join(project.workspace.root.directory, file));
    return { file: shown, name: title ? `${shown} - ${title}` : shown };
  };
  const { version, entries: before } = baseline.source;
  const changes: BaselineChanges = {
    file: project.documents.nameOf(baselinePath(project)),
    fixed: run.fixed().map(named),
    gone: run.gone().map(named),
    ...(version > 0 && { version }),
  };
  if (!writesBaseline(project.flags)) {
    return version === VERSION ? { ...changes, unrecorded: run.unrecorded() } : changes;
  }

  // Another run may have changed the file since this one read it, so only the difference is written.
  const { entries: after, recorded } = run.rewritten();
  const dropped = difference(before, after);
  const added = difference(after, before);
  const entries = await changeBaseline(baselinePath(project), (current) => {
    const kept = difference(current, dropped);
    return [...kept, ...difference(added, kept)];
  });
  const isNew = new Set(added);
  const newlyRecorded = [...recorded].flatMap(([record, judged]) => (isNew.has(record) ? judged : []));
  return {
    ...changes,
    recorded: entries.filter((entry) => "hash" in entry || ("id" in entry && !entry.passed)).length,
    added: additionsOf(newlyRecorded, baseline, project),
  };
}

/** Each entry of `others` cancels one that is written alike. */
function difference(entries: readonly Entry[], others: readonly Entry[]): Entry[] {
  return notAmong(entries, others.map(lineOfEntry), lineOfEntry);
}

class Reconciliation {
  readonly #baseline: Baseline;
  readonly #project: Project;
  readonly #seen: Tested["seen"];
  readonly #judged: ReadonlyMap<Candidate, Judged>;
  readonly #found: readonly Candidate[];
  /** By record, the examples that it may be for. */
  readonly #claims: ReadonlyMap<Entry, { candidate: Candidate }[]>;

  constructor(baseline: Baseline, { judged, seen }: Tested, project: Project) {
    this.#baseline = baseline;
    this.#project = project;
    this.#seen = seen;
    this.#judged = new Map(judged.map((item) => [item.candidate, item]));
    this.#found = [...baseline.pairings.keys()];
    const claims = [...baseline.pairings].flatMap(([candidate, { records }]) =>
      records.map((record) => ({ record, candidate })),
    );
    this.#claims = groupBy(claims, ({ record }) => record);
  }

  /** The mistakes whose example now passes, or is only a fragment. */
  fixed(): (ExampleRecord | OlderEntry)[] {
    const isFixed = (candidate: Candidate, mayBeForFragment = false): boolean => {
      const result = this.#judged.get(candidate)?.result;
      const isFine = result?.diagnosis === undefined || (result.diagnosis === "fragment" && !mayBeForFragment);
      return result?.updated === true || (this.#isProven(candidate) && isFine);
    };
    const records = this.#mistakes().filter((record) =>
      this.#claims.get(record)?.every(({ candidate }) => isFixed(candidate)),
    );
    const older = this.#baseline.older.groups(this.#found).flatMap(({ entries, examples }) => {
      // An entry of version 1 may be for a fragment, which has not been fixed by being accepted.
      const mayBeForFragment = entries.some(({ problems }) => !problems);
      const failing = examples.filter((candidate) => !isFixed(candidate, mayBeForFragment));
      return examples.length > 0 ? entries.slice(failing.length) : [];
    });
    return [...records, ...older];
  }

  /** The mistakes whose example no longer exists. */
  gone(): (ExampleRecord | OlderEntry)[] {
    const records = this.#mistakes().filter((record) => !this.#claims.has(record));
    const older = this.#baseline.older.groups(this.#found).filter(({ examples }) => examples.length === 0);
    return [...records, ...older.flatMap(({ entries }) => entries)].filter(({ file }) => this.#wasLookedAt(file));
  }

  unrecorded(): number {
    const tested = [...this.#judged.values()].filter(({ result }) => result.status !== "ignored");
    return tested.filter(({ candidate }) => this.#baseline.pairings.get(candidate)?.records.length === 0).length;
  }

  /** All that the file should hold, and those of its records that this run made. */
  rewritten(): { entries: Entry[]; recorded: Map<ExampleRecord, Judged> } {
    const recorded = new Map<ExampleRecord, Judged>();
    const kept: Entry[] = [];
    const withoutRecord: Candidate[] = [];
    for (const [candidate, { id, records }] of this.#baseline.pairings) {
      if (this.#needsNoRecord(candidate)) continue;
      const judged = this.#judged.get(candidate);
      const file = fileOf(candidate.path, this.#project);
      if (judged && this.#isAccepted(candidate) && !this.#knowsLessThan(records, judged)) {
        recorded.set(recordOf(id, candidate, judged.verdict, this.#project), judged);
      } else {
        kept.push(...records.map((record) => ({ ...record, file })));
        if (records.length === 0) withoutRecord.push(candidate);
      }
    }
    const untouched = this.#baseline.source.entries.filter(
      (entry) => !this.#claims.has(entry) && !this.#wasLookedAt(entry.file),
    );
    const records = distinct([...kept, ...recorded.keys()]);
    return {
      entries: [...untouched, ...records, ...this.#olderEntries(), ...this.#namesFor(withoutRecord, records)],
      recorded,
    };
  }

  /** An older entry stays for an example that has not been recorded in full. */
  #olderEntries(): OlderEntry[] {
    const { older } = this.#baseline;
    return older.groups(this.#found).flatMap(({ entries, examples }) => {
      const isSettled = (candidate: Candidate): boolean =>
        this.#needsNoRecord(candidate) || (this.#isAccepted(candidate) && this.#isProven(candidate));
      const waiting = examples.filter((candidate) => !isSettled(candidate));
      const isSpent = (entry: OlderEntry): boolean =>
        older.used.has(entry) && !waiting.some((item) => this.#isAccepted(item));
      return entries.filter((entry) => !isSpent(entry)).slice(0, waiting.length);
    });
  }

  /** An example with no record is judged by its document's names, so those that no record has any more are kept for it. */
  #namesFor(withoutRecord: readonly Candidate[], records: readonly Entry[]): Entry[] {
    const unproven = this.#found.filter((candidate) => this.#isAccepted(candidate) && !this.#isProven(candidate));
    const byFile = groupBy([...withoutRecord, ...unproven], ({ path }) => fileOf(path, this.#project));
    const names = [...byFile].flatMap(([file, examples]) =>
      this.#baseline.namesIn(file).filter((entry) => examples.some((candidate) => this.#mayNeed(candidate, entry))),
    );
    return difference(distinct(names), distinct(records.flatMap(namesOfEntry)));
  }

  #mayNeed(candidate: Candidate, { name }: NameEntry): boolean {
    const judged = this.#judged.get(candidate);
    const placeholders = judged?.verdict.triage?.placeholders ?? [];
    return !judged || mayUse(candidate, name) || placeholders.some((item) => item.name === name);
  }

  /** `--no-run` says nothing of what running gives, so it leaves a record that does, unless the example has got worse. */
  #knowsLessThan(records: readonly ExampleRecord[], { candidate, result }: Judged): boolean {
    const isNoWorse = result.status === "passed" || this.#baseline.unchanged.has(candidate);
    return !this.#isProven(candidate) && isNoWorse && records.some(({ ran }) => ran !== undefined);
  }

  #mistakes(): ExampleRecord[] {
    return this.#baseline.source.entries.filter((entry) => "id" in entry).filter(({ problems }) => problems);
  }

  #isAccepted(candidate: Candidate): boolean {
    const status = this.#judged.get(candidate)?.result.status;
    return status === "passed" || status === "known";
  }

  /** It is ignored everywhere, or `--update` has made another example of it. */
  #needsNoRecord(candidate: Candidate): boolean {
    const result = this.#judged.get(candidate)?.result;
    return result?.updated === true || (result?.status === "ignored" && this.#isProven(candidate));
  }

  /** An example that is ignored on this platform alone, or that `--no-run` only checked, may yet fail elsewhere. */
  #isProven(candidate: Candidate): boolean {
    const status = this.#judged.get(candidate)?.result.status;
    if (status === "ignored") return candidate.example.attributes.ignore === true;
    return status !== undefined && !this.#project.settingsOf(candidate.pkg).noRun;
  }

  /** Whether this run read a document, or would have if it were still there. */
  #wasLookedAt(file: string): boolean {
    const project = this.#project;
    const path = join(project.workspace.root.directory, file);
    if (this.#seen?.has(path) === false) return false;
    return project.selected.has(path) || (project.wouldSelect(path) && !statOf(path));
  }
}

function distinct(entries: readonly Entry[]): Entry[] {
  return [...new Map(entries.map((entry) => [lineOfEntry(entry), entry])).values()];
}
