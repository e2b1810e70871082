import {
  concat,
  getOrCreate,
  indexIn,
  languageOfFile,
  locate,
  piecesOf,
  rangeIn,
  rangeWithin,
  segmentAt,
  slice,
  withoutSuffixes,
  type Answers,
  type Checked,
  type Edit,
  type Excerpt,
  type Language,
  type LibraryApi,
  type Location,
  type Parsers,
  type Range,
  type SecondReading,
  type Unit,
} from "@tskeptic/core";
import { analyse, nodeAt, rangeOf, type Analysis, type Node } from "@tskeptic/core/parsing";
import { compileErrors } from "../judge/compilation.ts";
import { findingOfFault } from "../judge/diagnosis.ts";
import type { Finding, Verdict } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Documents } from "../project/documents.ts";
import type { History } from "./renames/history.ts";

/** An example, with all that has been found of it. `unit` is the completed one, if the second reading compiled that. */
export interface Case extends History {
  candidate: Candidate;
  verdict: Verdict;
  unit: Unit;
  checked: Checked;
}

export interface FixTools {
  secondReading: SecondReading;
  parsers: Parsers;
  documents: Documents;
  compiler: {
    check(assembly: Promise<Unit | undefined>): Promise<{ unit: Unit; checked: Checked } | undefined>;
    ask<Q extends keyof Answers>(question: Q, unit: Unit, range: Range): Promise<Answers[Q] | undefined>;
  };
}

/** Something that the compiler or the parser rejects. */
export type Mistake = Pick<Finding, "at" | "error" | "doubt"> & Partial<Pick<Finding, "cause" | "code">>;

/** An example that fixes are sought for. Its nodes are those of its Unit, which has other code around its own. */
export class Subject {
  readonly candidate: Candidate;
  readonly verdict: Verdict;
  readonly history: History;
  readonly tools: FixTools;
  readonly api: LibraryApi;
  /** What is wrong in the example's own code, and is no placeholder or other gap that a reader fills. */
  readonly mistakes: readonly Mistake[];
  /** All that the compiler and the parser say of its own code, excused or not. */
  readonly errors: readonly Finding[];
  readonly #unit: Unit;
  readonly #trials = new Map<string, Promise<Finding[]>>();

  constructor({ candidate, verdict, unit, checked, ...history }: Case, tools: FixTools) {
    this.candidate = candidate;
    this.verdict = verdict;
    this.history = history;
    this.tools = tools;
    this.api = tools.secondReading.api;
    this.#unit = unit;
    const faults = verdict.findings.filter(({ error, runCause, correction }) => !error && !runCause && !correction);
    this.errors = [...compileErrors(candidate, unit, checked), ...faults].filter(({ at }) => this.#isOwn(at));
    this.mistakes = mistakesIn(verdict, tools.documents).filter(({ at }) => this.#isOwn(at));
  }

  get code(): string {
    return this.candidate.example.code.text;
  }

  /** `undefined` if the example cannot be made to parse. */
  get analysis(): Analysis | undefined {
    const { text, path } = this.#unit.main;
    return analyse(text, languageOfFile(path) ?? "ts");
  }

  /** The innermost node that begins at a place of the document. */
  nodeAt({ file, start }: Location): Node | undefined {
    const { analysis } = this;
    const segment = this.#unit.main.segments.find(
      (item) => item.role === "own" && item.file === file && item.offset <= start && start < item.offset + item.length,
    );
    if (!analysis || !segment) return undefined;
    const at = segment.at + start - segment.offset;
    const node = nodeAt({ start: at, end: at }, analysis);
    return node.range[0] === at ? node : undefined;
  }

  /** Where a range of the Unit is in the example's code; `undefined` unless the author wrote both its ends there. */
  written(range: Range): Range | undefined {
    const { main } = this.#unit;
    const isWritten = (at: number): boolean => {
      const segment = segmentAt(main, at);
      return segment !== undefined && at < segment.at + segment.length;
    };
    const at = isWritten(range.start) && isWritten(range.end - 1) ? locate(main, range) : undefined;
    return at && rangeWithin(this.candidate.example.code, { ...at, file: this.#includedFile(at) });
  }

  /** The same for an identifier's name, without its type and without a suffix that the second reading gave it. */
  writtenName(node: Node): Range | undefined {
    if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return undefined;
    const [start] = node.range;
    return this.written({ start, end: start + withoutSuffixes(node.name).length });
  }

  /** Where a range of the example's code is in its document, or in the file that it was included from. */
  locationOf(range: Range): Location {
    const { path, example } = this.candidate;
    const isAfterCharacter = range.start === range.end && /[^\n]/.test(this.code.charAt(range.start - 1));
    if (!isAfterCharacter) return { file: path, ...rangeIn(example.code, range) };
    // What follows the character in the document may be no part of the code, as the `\r` of a line end is not.
    const { end, file = path } = rangeIn(example.code, { start: range.start - 1, end: range.start });
    return { file, start: end, end };
  }

  ask<Q extends keyof Answers>(question: Q, node: Node): Promise<Answers[Q] | undefined> {
    return this.tools.compiler.ask(question, this.#unit, rangeOf(node));
  }

  /** What `errors` would be after some edits. A place is that of the text which now stands there. */
  errorsAfter(edits: readonly Edit[], language: Language = this.candidate.example.language): Promise<Finding[]> {
    return getOrCreate(this.#trials, JSON.stringify([edits, language]), async () => {
      const { candidate, tools } = this;
      const completing = tools.secondReading.complete(candidate, { code: this.#edited(edits), language });
      const compiled = await tools.compiler.check(completing.then(({ unit }) => unit));
      const faults = (await completing).faults.map((fault) => findingOfFault(fault, candidate));
      const errors = compiled ? compileErrors(candidate, compiled.unit, compiled.checked) : [];
      const isNew = ({ file, start }: Location): boolean =>
        edits.some((edit) => {
          const at = this.locationOf(edit);
          return at.file === file && at.start <= start && start < at.start + edit.text.length;
        });
      return [...faults, ...errors.filter(({ at }) => this.#isOwn(at) || isNew(at))];
    });
  }

  #edited(edits: readonly Edit[]): Excerpt {
    const { code } = this.candidate.example;
    const pieces = piecesOf({ start: 0, end: code.text.length }, edits).map((piece): Excerpt => {
      if (!("text" in piece)) return slice(code, piece);
      const { text } = piece;
      const at = this.locationOf(piece);
      const file = this.#includedFile(at);
      return { text, runs: text ? [file ? [0, text.length, at.start, file] : [0, text.length, at.start]] : [] };
    });
    return concat(...pieces);
  }

  /** A missing token is reported just past the code. */
  #isOwn(at: Location): boolean {
    const { code } = this.candidate.example;
    return [at.start, at.start - 1].some((offset) => indexIn(code, offset, this.#includedFile(at)) !== undefined);
  }

  #includedFile({ file }: Location): string | undefined {
    return file === this.candidate.path ? undefined : file;
  }
}

function mistakesIn({ findings, remarks, triage }: Verdict, documents: Documents): Mistake[] {
  const advised = remarks.flatMap(({ at, error }): Mistake[] => (error ? [{ at, error, doubt: "strictness" }] : []));
  if (triage?.diagnosis !== "mistake") return advised;
  // JavaScript that reads a member which is not there is known by what it then throws.
  const lineOf = ({ at }: Finding): string => `${at.file}:${documents.placeOf(at).line}`;
  const thrownOn = new Set(findings.filter(({ cause }) => cause === "threw").map(lineOf));
  const behindThrows = triage.excused.filter((item) => item.error?.facts?.member && thrownOn.has(lineOf(item)));
  return [...findings, ...behindThrows];
}
