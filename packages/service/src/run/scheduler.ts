import { forEachLimited, isIgnored, type Package } from "@tskeptic/core";
import type { Baseline } from "../baseline/baseline.ts";
import type { PackageContext } from "../execute/context.ts";
import { testPackage, type PackageProgress } from "../execute/test-package.ts";
import { withoutTsconfig } from "../judge/diagnosis.ts";
import { compare } from "../model/order.ts";
import type { Result, RunEvent } from "../model/report.ts";
import { emptyVerdict, type Verdict } from "../model/verdict.ts";
import type { Flags, Settings } from "../options/options.ts";
import type { Candidate } from "../project/candidate.ts";
import type { ResultCollector } from "../results/result-collector.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";
import { unlessAborted } from "./abort.ts";

const BAILED = new Error("The run was stopped at its first failure.");
/** One package can be assembled while the compiler checks another. */
const PACKAGES_AT_ONCE = 2;

/** What a scheduler is given of its run. */
interface SchedulerContext {
  settings: Settings;
  flags: Flags;
  supply: StagesByPackage;
  results: ResultCollector;
  /** Ends the whole run. */
  stop: AbortController;
  contextFor(pkg: Package): Promise<PackageContext>;
  onEvent(event: RunEvent): void;
}

/** Tests a run's packages, a few at a time, and records each verdict as it comes. */
export class Scheduler {
  readonly #context: SchedulerContext;
  /** The results that `--update` may yet cure. Their events wait until that is known. */
  readonly #awaitingUpdate: Result[] = [];
  /** The verdicts that wait for a baseline. */
  readonly #held = new Map<Candidate, Verdict>();
  #baseline: Baseline | undefined;

  constructor(context: SchedulerContext) {
    this.#context = context;
  }

  /** Whether `--bail` stopped the run. */
  get hasBailed(): boolean {
    return this.#context.stop.signal.reason === BAILED;
  }

  /** With no baseline, the verdicts that need one are held for `judgeHeld`. */
  async testAll(byPackage: ReadonlyMap<Package, Candidate[]>, baseline: Baseline | undefined): Promise<void> {
    this.#baseline = baseline;
    const { stop } = this.#context;
    const judging: Promise<void>[] = [];
    const testAll = async (): Promise<void> => {
      await forEachLimited(byPackage, PACKAGES_AT_ONCE, async ([pkg, candidates]) => {
        const progress = await this.#startPackage(pkg, candidates);
        if (!progress) return;
        judging.push(progress.judged.catch((error: unknown) => stop.abort(error)));
        // Its examples go on running while later packages are checked.
        await progress.checked;
      });
      await Promise.all(judging);
    };
    try {
      await unlessAborted(testAll(), stop.signal);
    } catch (error) {
      if (error !== BAILED) throw error;
    }
  }

  get held(): ReadonlyMap<Candidate, Verdict> {
    return this.#held;
  }

  async judgeHeld(baseline: Baseline): Promise<void> {
    this.#baseline = baseline;
    const inOrder = [...this.#held].sort(([a], [b]) => compare(a.file, b.file) || a.example.offset - b.example.offset);
    for (const [candidate, verdict] of inOrder) await this.#onVerdict(candidate, verdict);
  }

  /** Sends the events that waited for `--update`. */
  emitHeldResults(): void {
    for (const result of this.#awaitingUpdate) this.#context.onEvent({ type: "result", result });
  }

  /** Gives `undefined` if the package has nothing to check. */
  async #startPackage(pkg: Package, candidates: readonly Candidate[]): Promise<PackageProgress | undefined> {
    const { flags, results, supply } = this.#context;
    const testsIgnored = flags.ignored || flags.includeIgnored;
    const ignored = new Set(testsIgnored ? [] : candidates.filter(({ example }) => isIgnored(example.attributes)));
    for (const candidate of ignored) this.#record(candidate, emptyVerdict(), "ignored");

    const lintsIgnored = results.levelOf("needless-ignore", pkg) !== "allow";
    const toCheck = candidates.filter((item) => !ignored.has(item) || (lintsIgnored && item.example.attributes.ignore));
    if (toCheck.length === 0) return undefined;
    const fault = supply.faultOf(pkg);
    if (fault !== undefined) {
      const failing = toCheck.filter((item) => !ignored.has(item));
      for (const item of failing) await this.#onVerdict(item, withoutTsconfig(item, pkg.name, fault));
      return undefined;
    }
    return testPackage(toCheck, ignored, await this.#context.contextFor(pkg), {
      onVerdict: (candidate, verdict) => this.#onVerdict(candidate, verdict),
      onRemark: (remark) => results.remark(remark, pkg),
    });
  }

  async #onVerdict(candidate: Candidate, verdict: Verdict): Promise<void> {
    if (!verdict.triage && !verdict.undecided?.length) {
      this.#record(candidate, verdict, "passed");
    } else if (this.#baseline) {
      const ruled = await this.#baseline.rule(candidate, verdict);
      this.#record(candidate, ruled.verdict, ruled.status);
    } else {
      this.#held.set(candidate, verdict);
    }
  }

  #record(candidate: Candidate, verdict: Verdict, status: Result["status"]): void {
    const { settings, flags, results, stop } = this.#context;
    if (stop.signal.aborted) return;
    const { update } = flags;
    const result = results.add(candidate, verdict, status);
    if (update && verdict.findings.some(({ correction }) => correction)) this.#awaitingUpdate.push(result);
    else this.#context.onEvent({ type: "result", result });
    if (status === "failed" && settings.bail && !update) stop.abort(BAILED);
  }
}
