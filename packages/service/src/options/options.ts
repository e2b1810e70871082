import type { PackageSettings } from "tskeptic/core";
import type { RunEvent } from "../model/report.ts";
import type { ReporterName } from "../model/reporter.ts";
import type { LintLevel, LintRule } from "../model/lint-rules.ts";

/** What can be both a flag and a setting. A flag wins. */
interface SharedOptions {
  passWithNoTests?: boolean;
  noRun?: boolean;
  tsconfig?: string;
  compiler?: "native" | "project";
  packed?: boolean;
  testThreads?: number;
  /** Milliseconds for each example. */
  timeout?: number;
  bail?: boolean;
  network?: "none" | "local" | "all";
  /** The ISO time at which each example's clock starts. */
  now?: string;
  /** The DOM that every example has. */
  environment?: "node" | "happy-dom" | "jsdom";
  vite?: boolean;
  tempdir?: boolean;
  runtool?: string;
  runtoolArg?: string[];
  noCache?: boolean;
  denyWarnings?: boolean;
  /** The percentage of public exports that must have a tested example. */
  minCoverage?: number;
}

/** How the command prints. `doctest()` prints nothing. */
export interface PrintOptions {
  reporter?: ReporterName[];
  outputFile?: string[];
  showOutput?: boolean;
  showFragments?: boolean;
  showAdvice?: boolean;
  showUnchecked?: boolean;
}

/** The `doctest` field of package.json, in its normal form. */
export interface Settings extends PackageSettings, SharedOptions, PrintOptions {
  lints?: Partial<Record<LintRule, LintLevel>>;
}

/** The options of `doctest()`: the command's flags, in camelCase. */
export interface Options extends SharedOptions {
  /** Where paths are relative to, and where the project is looked for. */
  cwd?: string;
  /** Files, folders, globs, and `file:line`. */
  paths?: string[];
  filter?: string | string[];
  exact?: boolean;
  skip?: string | string[];
  package?: string | string[];
  /** Test only what the changes in git can affect: those since this commit, or with `true`, those not committed. */
  changed?: boolean | string;
  ignored?: boolean;
  includeIgnored?: boolean;
  list?: boolean;
  /** Such as `"1/3"`. */
  shard?: string;
  /** Send `output` events as examples print. */
  nocapture?: boolean;
  showCoverage?: boolean;
  persist?: string;
  /** Apply the safe fixes until none is left, and then test the examples as they are. */
  fix?: boolean;
  /** With `fix`, write nothing, and give the edits as `mended.diff`. */
  dryRun?: boolean;
  update?: boolean;
  /** Record the fragments, the doubtful mistakes and what fails only for this machine in the baseline. */
  accept?: boolean;
  /** Record the sure mistakes too. */
  updateBaseline?: boolean;
  /** In place of the baseline file, hold the examples to what they gave at the commit that HEAD shares with this one. */
  against?: string;
  /** Ends the run, and rejects with its reason. */
  signal?: AbortSignal;
  onEvent?: (event: RunEvent) => void;
}

/** Every flag of the command, in camelCase. */
export interface Flags extends Options, PrintOptions {
  watch?: boolean;
  lsp?: boolean;
  help?: boolean;
  version?: boolean;
}

/** The flags that can change one example's verdict. */
export const VERDICT_FLAGS = [
  "includeIgnored",
  "noRun",
  "tsconfig",
  "compiler",
  "packed",
  "timeout",
  "network",
  "environment",
  "vite",
  "tempdir",
  "now",
  "runtool",
  "runtoolArg",
] as const;

export function writesBaseline({ accept, updateBaseline }: Options): boolean {
  return accept === true || updateBaseline === true;
}
