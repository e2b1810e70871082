import type { Assumption, Doubt, Lack } from "tskeptic/core";

/** A place in a document. The path is relative to the working directory, with `/`; lines and columns start at 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  /** Just past the end of the text at fault, where that is known. */
  endLine?: number;
  endColumn?: number;
}

export type ProblemKind =
  | "compile-error"
  | "expected-compile-error"
  | "thrown"
  | "expected-throw"
  | "mismatch"
  | "timeout"
  | "exit"
  | "crash"
  | "invalid-example";

/** What a maintainer would call the failure. Failures of one cause have one next step. */
export type Cause = "undefined-name" | "missing-module" | "syntax" | "type-error" | "threw" | "wrong-value" | "other";

/** Puts `text` in place of what stands at a place. With no end, it puts it in before that. */
export interface TextEdit extends Place {
  text: string;
}

/** A way to cure a problem or a warning. */
export interface Fix {
  title: string;
  /** They do not overlap, and all must be made. */
  edits: TextEdit[];
  /** It is the only candidate, and has been checked. `--fix` applies these. */
  safe: boolean;
}

/** Why an example failed. */
export interface Problem extends Place {
  kind: ProblemKind;
  cause: Cause;
  /** The compiler's code, such as `TS2345`. */
  code?: string;
  message: string;
  /** An obvious cure. */
  hint?: string;
  /** For a mismatch: what the document says, and what was found. */
  stated?: string;
  actual?: string;
  /** For a throw: the frames in documents, source and dependencies, innermost first. */
  stack?: (Place & { name?: string })[];
  /** The package is at fault, and not the example: it lacks an entry point that it lists, or its tarball lacks a file. */
  packageAtFault?: boolean;
  /** With other random numbers, the example ended otherwise. */
  atRandom?: boolean;
  /** A safe one comes first. */
  fixes?: Fix[];
}

/**
 * What is left of a failure once a reader has filled in what the example leaves out: something that is still wrong,
 * only something that this machine lacks, or nothing.
 */
export type Diagnosis = "mistake" | "environment" | "fragment";

/** An example that nobody edited has got worse. */
export interface Regression {
  /** `the baseline`, or under `--against` the REF and the commit, as in `main (1a2b3c4)`. */
  since: string;
  /** Its status then. */
  was: "passed" | "known";
}

/** The verdict on one example. */
export interface Result {
  name: string;
  file: string;
  line: number;
  /** The name of the package that the example was tested under. */
  package: string;
  /** `known` fails, and is in the baseline or `tolerated`. */
  status: "passed" | "failed" | "ignored" | "known";
  output: string;
  /** For a mistake or the environment, those that remain. For a fragment, why it fails as it is written. */
  problems: Problem[];
  /** Present on every `failed` and `known` result. */
  diagnosis?: Diagnosis;
  /** Why a mistake may be none. A mistake without it is sure. */
  doubt?: Doubt;
  /** With the doubt `history` or `generated`: the page or folder that is all of that kind, from the workspace's root. */
  exclude?: string;
  /** What the second reading supplied. Present beside `diagnosis`. */
  assumed?: Assumption[];
  /** What the example needs, and this machine does not have. */
  lacks?: Lack[];
  /** It would be `known`, but for these placeholders, which the baseline does not list for its document. */
  newPlaceholders?: string[];
  /** Under `--against`: it is `known` only because it is no sure mistake. It is new or edited, or did not fail so before. */
  tolerated?: boolean;
  /** Its first problems are then the new ones. */
  regression?: Regression;
  /** Milliseconds spent running; absent when the example was not run. */
  duration?: number;
  /** It passed in an earlier run, and nothing that it depends on has changed. `output` and `duration` are that run's. */
  cached?: boolean;
  /** It passed by compiling, and was not run. */
  checkedOnly?: boolean;
  /** It passed as JavaScript, which is not type-checked without `checkJs`. */
  typesUnchecked?: boolean;
  /** `--update` rewrote everything that was wrong. The status stays `failed`. */
  updated?: boolean;
}

export interface Warning extends Place {
  rule: string;
  message: string;
  /** Set by `deny` or `--deny-warnings`: this fails the run. */
  denied?: boolean;
  /** Its level is `advise`, so `--deny-warnings` passes over it. */
  advice?: boolean;
  fixes?: Fix[];
}

export interface Totals {
  passed: number;
  failed: number;
  ignored: number;
  known: number;
}

/** A comment that reads as a stated result, and was not compared. */
export interface UncheckedStatement extends Place {
  text: string;
  reason: string;
  /** It is a bare value, and would hold with `bareValues`. */
  wouldHold?: boolean;
}

/** How many public exports there are, and how many of them have a doc comment and a tested example. */
export interface CoverageCounts {
  exports: number;
  documented: number;
  withExample: number;
}

export interface Coverage {
  files: (CoverageCounts & { file: string })[];
  total: CoverageCounts;
  /** The percentage of exports that must have an example, and whether they do. */
  minimum?: { percent: number; met: boolean };
}

export interface BaselineChanges {
  file: string;
  /** The entries whose example now passes, and those whose example no longer exists. */
  fixed: { file: string; name: string }[];
  gone: { file: string; name: string }[];
  /** How many failures the file excuses, after `--accept` or `--update-baseline`: its entries, and this run's fragments. */
  recorded?: number;
  /** The version of the file's format that the run read, if there was a file. */
  version?: number;
  /** How many of the examples tested are new or edited, so that the file has no record of them. */
  unrecorded?: number;
  /** What `--accept` or `--update-baseline` recorded that the file did not have. */
  added?: Additions;
}

export interface Additions {
  /** How many examples of each kind. */
  examples: Record<"passed" | "fragment" | "environment" | "doubtful" | "sure", number>;
  /** Each at its first use in its document. Those that look like slips come first, and have a `hint`. */
  placeholders: (Place & { name: string; hint?: string })[];
}

/** What `--against` compared with. */
export interface Comparison {
  ref: string;
  /** The last commit that HEAD shares with `ref`. */
  commit: string;
  /** How many of the examples that do not pass are new or edited since. */
  unrecorded: number;
  /** Why examples could not be tested at the commit. They then count as new. */
  fault?: string;
  /** The lockfiles that have changed. The commit was tested with today's dependencies all the same. */
  lockfiles?: string[];
}

/** What `--changed` compared. */
export interface ChangedFiles {
  /** The REF that was given, or else `HEAD`. */
  since: string;
  /** How many files of the repository differ. */
  files: number;
  /** Why every example counts as affected, if it does: a sentence that names the file. */
  everything?: string;
}

/** What `--fix` did, or with `--dry-run` would do. */
export interface Mending {
  /** In the order in which they were made. Each one's place is in the text as the earlier ones left it. */
  fixes: (Place & { title: string })[];
  files: string[];
  /** With `--dry-run`: the edits as a unified diff. No file has been written. */
  diff?: string;
}

/** What `--reporter json` prints. */
export interface Report {
  version: 1;
  /** Whether the command would exit with 0. */
  ok: boolean;
  /** `cached` counts the passes that were reused, and is absent if there are none. */
  summary: Totals & { filtered: number; cached?: number };
  /** In order of path, then line. */
  examples: Result[];
  warnings: Warning[];
  packages: (Totals & { name: string; directory: string })[];
  /** The compilers used: one, unless packages have different versions of their own. */
  compilers: { name: "native" | "project"; version: string }[];
  /** Stated values, throws, types and output. */
  statements: { checked: number; unchecked: UncheckedStatement[] };
  /** How many examples `--bail` left untested. */
  bailed?: number;
  /** With `--list`: the selected examples. Nothing is checked or run. */
  listed?: Pick<Result, "name" | "file" | "line" | "package">[];
  /** With `--packed`. */
  packed?: boolean;
  /** With `--changed`. */
  changed?: ChangedFiles;
  /** With `--against`. */
  against?: Comparison;
  /** The documents that `--update` rewrote. */
  updated?: string[];
  /** With `--fix`. The rest of the report is about the files as it left them. */
  mended?: Mending;
  baseline?: BaselineChanges;
  coverage?: Coverage;
  /** Milliseconds from the start to the end of each stage. Stages overlap. */
  timings: Record<string, number> & { total: number };
}

/** What happens in a run, in order: one `start`, each example's `output` and `result` as they come, one `end`. */
export type RunEvent =
  | { type: "start"; examples: Pick<Result, "name" | "file" | "line" | "package">[] }
  | { type: "output"; name: string; text: string }
  | { type: "result"; result: Result }
  | { type: "end"; report: Report };
