import { getOrCreate, groupBy, type Parsers, type SecondReading } from "@tskeptic/core";
import { failureOf, withoutSecondReading } from "../judge/diagnosis.ts";
import type { Result } from "../model/report.ts";
import { unexcusedIn, type Failure, type Finding, type Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { namesOfEntry, type BaselineFile, type Entry, type NameEntry } from "./baseline-file.ts";
import { fileOf, keyOf, mayUse, notAmong } from "./entries.ts";
import { OlderEntries } from "./older-entries.ts";
import { pairWithRecords, type Pairing } from "./pairing.ts";
import { namesLackedBy, type ExampleRecord } from "./record.ts";
import { differenceOf, lapsedResults } from "./difference.ts";
import { asRegression, DROPPED, hasSetupFault, NEW_PROBLEM, withNewPlaceholders, withNewProblems } from "./worsened.ts";

/** An example's status, and its verdict with whatever the baseline has to add. */
interface Ruled {
  status: Result["status"];
  verdict: Verdict;
}

interface Standing {
  isKnown: boolean;
  verdict: Failure;
}

/** What a run holds its failures to. */
export interface BaselineSource extends BaselineFile {
  /** What a message calls it. */
  name: string;
}

interface BaselineTools {
  project: Project;
  parsers: Parsers;
  secondReadingOf: (candidate: Candidate) => Promise<SecondReading>;
}

/** Decides which failures are known. */
export class Baseline {
  readonly source: BaselineSource;
  readonly pairings: ReadonlyMap<Candidate, Pairing>;
  readonly older: OlderEntries;
  /** The failing examples that are no worse than their records. */
  readonly unchanged: Set<Candidate> = new Set();
  readonly #tools: BaselineTools;
  readonly #entriesByFile: ReadonlyMap<string, Entry[]>;
  readonly #namesByFile = new Map<string, NameEntry[]>();
  /** The records of mistakes that have excused one. */
  readonly #used = new Set<ExampleRecord>();

  /** `found` has every example in the documents that were read, selected or not. */
  static async of(source: BaselineSource, found: readonly Candidate[], tools: BaselineTools): Promise<Baseline> {
    const records = source.entries.filter((entry) => "id" in entry);
    return new Baseline(source, await pairWithRecords(found, records, tools), tools);
  }

  private constructor(source: BaselineSource, pairings: ReadonlyMap<Candidate, Pairing>, tools: BaselineTools) {
    this.source = source;
    this.pairings = pairings;
    this.#tools = tools;
    this.#entriesByFile = groupBy(source.entries, ({ file }) => file);
    const older = source.entries.filter((entry) => "hash" in entry);
    this.older = new OlderEntries(older, tools.project);
  }

  /** The placeholders and the watched symbols of all of a document's examples. */
  namesIn(file: string): NameEntry[] {
    return getOrCreate(this.#namesByFile, file, () => (this.#entriesByFile.get(file) ?? []).flatMap(namesOfEntry));
  }

  /** Asked once of each example that fails, or that leaves a stated result undecided. */
  async rule(candidate: Candidate, verdict: Verdict): Promise<Ruled> {
    const { triage } = verdict;
    if (!triage) {
      const worse = await this.#lapsed(candidate, verdict);
      return worse && !this.#isTaken(worse) ? { status: "failed", verdict: worse } : { status: "passed", verdict };
    }
    const failure = { ...verdict, triage };
    const recorded = await this.#byRecord(candidate, failure);
    const standing = recorded ?? (await this.#byDocument(candidate, failure));
    if (!standing.isKnown && !this.#isTaken(standing.verdict)) return { status: "failed", verdict: standing.verdict };
    // A file is written only for an author who has seen its failures. Nobody has seen what is new since a commit.
    const tolerated = this.#tools.project.flags.against !== undefined && !recorded?.isKnown && !hasSetupFault(failure);
    return { status: "known", verdict: tolerated ? { ...failure, triage: { ...triage, tolerated } } : failure };
  }

  /** Whether the run's flags accept a failure that the baseline does not. */
  #isTaken({ triage: { diagnosis, doubt, regression } }: Failure): boolean {
    const { accept, updateBaseline, against } = this.#tools.project.flags;
    const isSure = diagnosis === "mistake" ? !doubt : regression !== undefined;
    return updateBaseline === true || (!isSure && (accept === true || against !== undefined));
  }

  /** The failure of an example that passes only because a stated result is no longer checked. */
  async #lapsed(candidate: Candidate, verdict: Verdict): Promise<Failure | undefined> {
    const { records = [], mayBeNew = true } = this.pairings.get(candidate) ?? {};
    const [lapsed] = records
      .map((record) => lapsedResults(record, candidate, verdict, this.#tools.project))
      .sort((a, b) => a.length - b.length);
    if (mayBeNew || !lapsed?.length) return undefined;
    const page = (await this.#tools.secondReadingOf(candidate)).kindOfPage(candidate);
    const was = records.some(({ passed }) => passed) ? "passed" : "known";
    return asRegression(withoutSecondReading(verdict, page), lapsed, { since: this.source.name, was });
  }

  /** `undefined` if the example has no record, or has problems that its record says nothing about. */
  async #byRecord(candidate: Candidate, failure: Failure): Promise<Standing | undefined> {
    const { project } = this.#tools;
    const { records = [], mayBeNew = true } = this.pairings.get(candidate) ?? {};
    const comparing = records.map(async (record) => {
      const { gained, ...others } = differenceOf({ record, candidate, failure, project });
      const dropped = await this.#dropped(record.uses ?? [], candidate, failure);
      return {
        record,
        gained: [...new Set([...dropped, ...gained, ...this.#lostByLenders(record, failure)])],
        ...others,
      };
    });
    const [closest] = (await Promise.all(comparing))
      .filter(({ record }) => !this.#used.has(record))
      .sort((a, b) => a.gained.length - b.gained.length || sizeOf(a.record) - sizeOf(b.record));
    if (!closest || (closest.gained.length > 0 && mayBeNew)) return undefined;

    const { record, gained, revealed, moved } = closest;
    if (gained.length > 0) {
      const was = record.passed ? "passed" : "known";
      return { isKnown: false, verdict: asRegression(failure, gained, { since: this.source.name, was }) };
    }
    const { diagnosis, doubt } = failure.triage;
    // What was excused may since have been shown to be a mistake.
    const isUnlisted =
      diagnosis === "mistake" &&
      !doubt &&
      this.#notAmong(record.problems, candidate, failure).some((item) => !moved.includes(item));
    const hasNewProblem = diagnosis !== "fragment" && failure.findings.some((item) => revealed.includes(item));
    if (isUnlisted || hasNewProblem) return undefined;
    if (record.problems) this.#used.add(record);
    const standing = this.#withPlaceholders(candidate, failure, record.placeholders);
    if (standing.isKnown) this.unchanged.add(candidate);
    return standing;
  }

  /** Judges an example that is new or edited, by what its document's other examples assumed. */
  async #byDocument(candidate: Candidate, failure: Failure): Promise<Standing> {
    const known = { isKnown: true, verdict: failure };
    const unknown = { isKnown: false, verdict: failure };
    const dropped = await this.#dropped(this.#watchedIn(candidate), candidate, failure);
    if (this.older.take(candidate, ({ problems }) => !problems)) return known;
    if (dropped.length > 0) {
      const worse = withNewProblems(failure, dropped, DROPPED);
      // A page about the past may have been accepted with the name gone.
      if (!worse.triage.doubt || !this.older.take(candidate, () => true)) return { isKnown: false, verdict: worse };
      return known;
    }

    if (failure.triage.diagnosis === "fragment") {
      const { placeholders = [] } = candidate.example.attributes;
      const isDeclared = failure.triage.assumed.every(({ name = "" }) => placeholders.includes(name));
      const standing = this.source.version > 1 || isDeclared ? this.#withPlaceholders(candidate, failure) : unknown;
      // It may have been entered whole, when it was taken for a mistake and so had no placeholders to list.
      return !standing.isKnown && this.older.take(candidate, () => true) ? known : standing;
    }
    const isEntered = this.older.take(candidate, ({ problems }) => !this.#notAmong(problems, candidate, failure)[0]);
    if (isEntered || this.#isListedSlip(candidate, failure)) return this.#withPlaceholders(candidate, failure);
    const [entry] = this.older.unusedFor(candidate);
    const added = entry && this.#notAmong(entry.problems, candidate, failure);
    return added ? { isKnown: false, verdict: withNewProblems(failure, added, NEW_PROBLEM) } : unknown;
  }

  /** The placeholders that an example has gained through code that it borrows, and that nobody edited either. */
  #lostByLenders(record: ExampleRecord, { triage }: Failure): Finding[] {
    return triage.placeholders.flatMap(({ name, finding }) => {
      if (namesLackedBy(record).includes(name)) return [];
      const { file, start } = finding.at;
      const lender = [...this.pairings.keys()].findLast(
        ({ path, example }) => path === file && example.offset <= start,
      );
      const { records = [], mayBeNew = true } = (lender && this.pairings.get(lender)) ?? {};
      const lacked = [...records.flatMap(namesLackedBy), ...(lender?.example.attributes.placeholders ?? [])];
      const isOwn = records.includes(record);
      return mayBeNew || isOwn || lacked.includes(name) ? [] : finding;
    });
  }

  /** The symbols in its record; or without one, those of its document whose names it has. */
  #watchedIn(candidate: Candidate): string[] {
    const records = this.pairings.get(candidate)?.records ?? [];
    if (records.length > 0) return records.flatMap(({ uses = [] }) => uses);
    return this.#namesFor(candidate, "uses").filter((symbol) => mayUse(candidate, symbol));
  }

  /** A problem for each of some watched symbols that the library no longer has, and that the example may use. */
  async #dropped(watched: readonly string[], candidate: Candidate, failure: Failure): Promise<Finding[]> {
    // Without its tsconfig, nothing can be asked about a library.
    if (watched.length === 0 || failure.triage.lacks.some(({ kind }) => kind === "tsconfig")) return [];
    const { symbols } = await this.#tools.secondReadingOf(candidate);
    const dropped = await symbols.dropped(watched, candidate, failureOf(failure));
    const remaining = unexcusedIn(failure);
    return Array.from(dropped, ([symbol, at]): Finding => {
      const message = `The library had \`${symbol}\` as of ${this.source.name}, and no longer does.`;
      const reported = remaining.find((finding) => finding.at.start === at.start);
      return reported ?? { kind: "invalid-example", cause: "undefined-name", at, message };
    });
  }

  #notAmong(recorded: readonly string[] | undefined, candidate: Candidate, { findings }: Failure): Finding[] {
    return notAmong(findings, recorded ?? [], (finding) => keyOf(finding, candidate, this.#tools.project));
  }

  /** Whoever listed a name as a placeholder has settled that it is no slip. */
  #isListedSlip(candidate: Candidate, { triage, findings }: Failure): boolean {
    const names = this.#namesFor(candidate, "placeholder");
    const listed = triage.placeholders.filter(({ name }) => names.includes(name));
    const isListed = ({ at }: Finding): boolean => listed.some(({ finding }) => finding.at.start === at.start);
    return (
      triage.doubt === "slip" &&
      findings.slice(0, 1).every(isListed) &&
      findings.every(({ cause }) => cause === findings[0]?.cause)
    );
  }

  /** A failure that is accepted still fails for a placeholder that is not. */
  #withPlaceholders(candidate: Candidate, failure: Failure, recorded: readonly string[] = []): Standing {
    const { accept, against } = this.#tools.project.flags;
    const declared = candidate.example.attributes.placeholders ?? [];
    const listed = [...recorded, ...declared, ...this.#namesFor(candidate, "placeholder")];
    const unlisted = failure.triage.placeholders.filter(({ name }) => !listed.includes(name));
    if (unlisted.length === 0 || accept || against !== undefined) return { isKnown: true, verdict: failure };
    return { isKnown: false, verdict: withNewPlaceholders(failure, unlisted) };
  }

  #namesFor({ path }: Candidate, kind: NameEntry["kind"]): string[] {
    const entries = this.namesIn(fileOf(path, this.#tools.project));
    return [...new Set(entries.filter((entry) => entry.kind === kind).map(({ name }) => name))];
  }
}

function sizeOf({ problems = [] }: ExampleRecord): number {
  return problems.length;
}
