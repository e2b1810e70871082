import type { RunEvent } from "./report.ts";

export const REPORTER_NAMES = ["default", "json", "junit", "tap", "github", "dot", "sarif"] as const;
export type ReporterName = (typeof REPORTER_NAMES)[number];

/** Where a reporter writes: a terminal, a pipe or a file's buffer. */
export interface Sink {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

export interface ReporterContext {
  sink: Sink;
  cwd: string;
  env: Record<string, string | undefined>;
  /** The words that begin a command to rerun one example, unquoted: `["pnpm", "doctest", "--packed"]`. */
  rerun: readonly string[];
  /** A document's decoded text, by its path in the report, for code frames. */
  readDocument(file: string): string | undefined;
  /** Print the output of examples that pass. */
  showOutput: boolean;
  /** Print fragments, doubtful mistakes and what fails only for this machine in full. */
  showFragments?: boolean;
  /** The words that chose what to test, unquoted, for a command that tests the same: `["docs", "--package=a"]`. */
  selection?: readonly string[];
  /** Print all that the lints advise, and not only the first few of each rule. */
  showAdvice?: boolean;
  /** List the statements that were not checked. */
  showUnchecked: boolean;
}

export type Reporter = (event: RunEvent) => void;
