import type { Parsers, SecondReading } from "@tskeptic/core";
import type { Against } from "../against/against.ts";
import type { RunTester } from "../against/earlier-run.ts";
import { baselinePath, NO_BASELINE, readBaseline, type BaselineFile } from "../baseline/baseline-file.ts";
import { Baseline, type BaselineSource } from "../baseline/baseline.ts";
import type { Comparison } from "../model/report.ts";
import { writesBaseline } from "../options/options.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";
import type { Scheduler } from "./scheduler.ts";

interface GuardTools {
  project: Project;
  parsers: Parsers;
  supply: StagesByPackage;
}

/** Gives a run what its failures are held to: the baseline file, or under `--against` an earlier commit. */
export class Guard {
  readonly #tools: GuardTools;
  readonly #file: BaselineFile | undefined;
  readonly #against: Against | undefined;

  /** A damaged file, or a REF that git does not know, is told here, before any work is done. A run aside has neither. */
  static async open(tools: GuardTools, isAside: boolean): Promise<Guard> {
    const { project } = tools;
    const ref = isAside ? undefined : project.flags.against;
    if (ref === undefined) {
      return new Guard(tools, isAside ? undefined : readBaseline(baselinePath(project)), undefined);
    }
    const { Against } = await import("../against/against.ts");
    return new Guard(tools, undefined, new Against(ref, project));
  }

  private constructor(tools: GuardTools, file: BaselineFile | undefined, against: Against | undefined) {
    this.#tools = tools;
    this.#file = file;
    this.#against = against;
  }

  /** Whether a file is read or written. */
  get hasFile(): boolean {
    return this.#file !== undefined || writesBaseline(this.#tools.project.flags);
  }

  /** `undefined` under `--against`, whose baseline depends on which examples fail. */
  async baselineFor(found: readonly Candidate[]): Promise<Baseline | undefined> {
    return this.#against
      ? undefined
      : this.#baselineOf({ ...(this.#file ?? NO_BASELINE), name: "the baseline" }, found);
  }

  /** Under `--against`, tests the examples that have failed at the earlier commit, and holds them to what they gave. */
  async judgeHeld(scheduler: Scheduler, found: readonly Candidate[], test: RunTester): Promise<Comparison | undefined> {
    if (!this.#against) return undefined;
    const { held } = scheduler;
    const { source, comparison } = await this.#against.baselineFor(held, found, test);
    const baseline = await this.#baselineOf(source, found);
    await scheduler.judgeHeld(baseline);
    const unrecorded = [...held].filter(
      ([candidate, { triage }]) => triage && !baseline.pairings.get(candidate)?.records.length,
    );
    return { ...comparison, unrecorded: unrecorded.length };
  }

  #baselineOf(source: BaselineSource, found: readonly Candidate[]): Promise<Baseline> {
    const { project, parsers, supply } = this.#tools;
    const secondReadingOf = async ({ pkg }: Candidate): Promise<SecondReading> =>
      (await supply.of(pkg)).secondReading();
    return Baseline.of(source, found, { project, parsers, secondReadingOf });
  }
}
