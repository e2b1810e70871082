import type { Checked, PackageStages, Parsers, Unit } from "@tskeptic/core";
import type { Remark } from "../model/verdict.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Documents } from "../project/documents.ts";

/** An example, as a lint sees it. */
export interface Linted {
  candidate: Candidate;
  /** The example as it is written. */
  unit: Unit;
  /** The fullest check of it: that of the second reading, if there was one. */
  compiled: { unit: Unit; checked: Checked };
  stages: PackageStages;
  parsers: Parsers;
  documents: Documents;
}

/** It is asked of every example, so it rules most of them out before it asks the compiler anything. */
export type ExampleLint = (linted: Linted) => Promise<Omit<Remark, "rule">[]>;
