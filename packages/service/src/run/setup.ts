import type { Mending } from "../model/report.ts";
import type { Remark } from "../model/verdict.ts";
import type { Options } from "../options/options.ts";
import type { Services } from "../session/services.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";

/** What a run is given besides its project. */
export interface RunSetup extends Pick<Options, "signal" | "onEvent"> {
  services: Services;
  /** Unless `noCache` is set, the cache is read and written. */
  usesCache?: boolean;
  /** The Programs stay alive for the next run. The caller must dispose of `supply`. */
  keepsPrograms?: boolean;
  /** So do the compiler's answers, so that the next run checks only the examples that have changed. */
  keepsAnswers?: boolean;
  /** By default they are offered. To seek none saves an editor a third of the time after a keystroke. */
  fixes?: "unwanted" | "offered" | "made";
  /** Those of an earlier run, since which only pages have changed. */
  stages?: StagesByPackage | undefined;
  /** The run is at an earlier commit, and its verdicts will be the baseline. */
  isEarlier?: boolean;
  /** Its verdicts are only read for their fixes, so they are held to no baseline. */
  isTrial?: boolean;
  /** What `--fix` has just done, for the report. */
  mended?: Mended | undefined;
}

export interface Mended {
  summary: Mending;
  /** For each file that could not be written. */
  remarks: Remark[];
}
