import type { PackageStages, Parsers } from "@tskeptic/core";
import type { Pool } from "tskeptic/runner";
import type { Settings } from "../options/options.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { BundlerHost } from "../session/bundler-host.ts";
import type { Stopwatch } from "../session/stopwatch.ts";

/** What one package's examples are tested with. */
export interface PackageContext {
  project: Project;
  settings: Settings;
  stages: PackageStages;
  parsers: Parsers;
  host: BundlerHost;
  /** Starts the pool, if this is the first call. */
  pool: () => Pool;
  /** The verdicts will be recorded as a baseline. */
  records: boolean;
  /** Someone will read the verdicts, so lints and fixes are worth looking for. */
  reviews: boolean;
  /** What becomes of the fixes that are found. */
  fixes: "unwanted" | "offered" | "made";
  stopwatch: Stopwatch;
  signal: AbortSignal;
  onOutput: (candidate: Candidate, text: string) => void;
  /** Called once all of the package's verdicts are in. */
  finish: () => Promise<void>;
}
