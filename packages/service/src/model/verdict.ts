import type { Assumption, CompileSymptom, Correction, Doubt, Lack, Location, RunCause } from "@tskeptic/core";
import type { Thrown } from "tskeptic/runner";
import type { LintRule } from "./lint-rules.ts";
import type { Diagnosis, Fix, Place, Problem, Regression } from "./report.ts";

/** A Fix whose places are still offsets. */
export interface Remedy extends Omit<Fix, "edits"> {
  /** Where the problem or the warning that it cures begins. */
  at: Location;
  edits: (Location & { text: string })[];
  /** The name that it takes out, and the one that the library now has for it. */
  renames?: { from: string; to: string } | undefined;
}

/** A Problem whose place is still an offset. */
export interface Finding extends Omit<Problem, keyof Place | "fixes"> {
  at: Location;
  /** Why the second reading is not sure of this one. */
  doubt?: Doubt | undefined;
  /** For a compile error. */
  error?: CompileSymptom;
  /** For a throw, a timeout, and a throw that is not the one stated. */
  runCause?: RunCause;
  /** For a throw: the error's name and code, and what it failed to find. */
  thrown?: Pick<Thrown, "name" | "code" | "request" | "path">;
  /** What `--update` would write to cure it. */
  correction?: Correction;
}

/** A compile error, with what it takes to judge it and to hint at a cure. */
export interface CompileError extends Finding {
  code: string;
  error: CompileSymptom;
}

/** A Warning whose place is still an offset, and whose level is not yet known. */
export interface Remark {
  rule: LintRule;
  at: Location;
  message: string;
  /** It is only advice, unless the settings give its rule a level. */
  isAdvice?: boolean | undefined;
  /** For `javascript-types`. */
  error?: CompileSymptom | undefined;
  /** For `missing-import`, the names that are left out. For `deprecated`, those that its tag gives in its place. */
  names?: string[];
}

/** What the second reading of a failure found. */
export interface Triage {
  diagnosis: Diagnosis;
  /** Why a mistake may be none. Any failure has its page's, in case the baseline makes a mistake of it. */
  doubt?: Doubt;
  /** The page or folder that is all about the past, or all generated, from the workspace's root. */
  exclude?: string;
  assumed: Assumption[];
  lacks: Lack[];
  /** Each with the problem that it excuses. */
  placeholders: { name: string; finding: Finding }[];
  /** All else that the compiler and Node said of the example's own code, once it was completed. */
  excused: Finding[];
  /** It compiled as it is written, and was run so. */
  ranAsWritten: boolean;
  /** The problems include those of a run, as it is written or as it was completed. */
  wasRun: boolean;
  /** The placeholders that keep the baseline from excusing it. */
  newPlaceholders?: string[];
  tolerated?: boolean;
  regression?: Regression;
}

/** All that judging one example gives. */
export interface Verdict {
  findings: Finding[];
  remarks: Remark[];
  /** For its findings and its remarks. */
  remedies?: Remedy[];
  /** How many stated results were compared, and those that were not. */
  checked: number;
  unchecked: { at: Location; text: string; reason: string; wouldHold?: boolean }[];
  /** The unchecked results that the run, or the compiler, could have decided. Each is a problem if it once was checked. */
  undecided?: Finding[];
  output: string;
  duration?: number;
  /** The Outcome was that of an earlier run. */
  cached?: boolean;
  /** It is JavaScript, and the project does not have that type-checked. */
  typesUnchecked?: boolean;
  triage?: Triage;
  /** The library's symbols that it may use where the compiler cannot see them. Only a run that records looks for them. */
  uses?: string[];
}

/** The verdict on an example that fails. */
export type Failure = Verdict & { triage: Triage };

/** The problems that nothing excuses. A fragment has none: its findings are those of the example as it is written. */
export function unexcusedIn({ triage, findings }: Failure): Finding[] {
  return triage.diagnosis === "fragment" ? [] : findings;
}

export function emptyVerdict(findings: Finding[] = []): Verdict {
  return { findings, remarks: [], checked: 0, unchecked: [], output: "" };
}
