import { setMaxListeners } from "node:events";
import { join } from "node:path";
import {
  Cache,
  CompilerError,
  forEachLimited,
  groupBy,
  isIgnored,
  mayHoldExamples,
  statOf,
  UsageError,
  type CacheFile,
  type Document,
  type Extraction,
  type Package,
  type Parsers,
  type Unit,
} from "@tskeptic/core";
import { Baseline } from "../baseline/baseline.ts";
import { conclude } from "../conclude/conclude.ts";
import { addLints } from "../conclude/lints.ts";
import type { PackageContext } from "../execute/context.ts";
import { testPackage, warmWorkers, type PackageProgress } from "../execute/test-package.ts";
import { withoutTsconfig } from "../judge/diagnosis.ts";
import type { Report, Result, RunEvent } from "../model/report.ts";
import { emptyVerdict, type Verdict } from "../model/verdict.ts";
import type { Flags, Options, Settings } from "../options/options.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import { select } from "../project/selection.ts";
import { identityOf, ResultCollector } from "../results/result-collector.ts";
import { Services } from "../session/services.ts";
import { StagesByPackage } from "../session/stages-by-package.ts";
import { Stopwatch } from "../session/stopwatch.ts";
import { unlessAborted } from "./abort.ts";

/** How `--watch` narrows a run, and learns from it. */
export interface Rerun {
  /** The documents worth looking at; unset, all. */
  documents?: ReadonlySet<string>;
  wanted(candidate: Candidate): boolean;
  tested(candidate: Candidate, unit: Unit | undefined, verdict: Verdict, failed: boolean): void;
}

const BAILED = new Error("The run was stopped at its first failure.");
/** One package can be assembled while the compiler checks another. */
const PACKAGES_AT_ONCE = 2;

/** Runs once, with services of its own. */
export async function runOnce(project: Project, options: Options): Promise<Report> {
  const services = new Services();
  try {
    return await new Run(project, options, services).execute();
  } finally {
    await services.close();
  }
}

/** One pass through the stages: extract, assemble, check, run, judge, conclude. */
export class Run {
  readonly supply: StagesByPackage;
  readonly parsers: Parsers;
  readonly #project: Project;
  readonly #options: Options;
  readonly #settings: Settings & Flags;
  readonly #services: Services;
  readonly #rerun: Rerun | undefined;
  readonly #syntaxCache: CacheFile;
  readonly #results: ResultCollector;
  readonly #stopwatch: Stopwatch;
  readonly #stop = new AbortController();
  readonly #baseline: Baseline;
  /** The results that `--update` may yet cure. Their events wait until that is known. */
  readonly #awaitingUpdate: Result[] = [];

  constructor(project: Project, options: Options, services: Services, rerun?: Rerun) {
    this.#project = project;
    this.#options = options;
    this.#services = services;
    this.#rerun = rerun;
    this.#settings = project.settingsOf();
    this.#stopwatch = new Stopwatch(project.loadedAt);
    this.#results = new ResultCollector(project);
    this.#baseline = new Baseline(project);

    const cache = this.#openCache();
    const syntax = services.syntax(cache, project.workspace.ownerOf(project.cwd).directory);
    this.parsers = syntax.parsers;
    this.#syntaxCache = syntax.cacheFile;
    const { signal } = this.#stop;
    setMaxListeners(0, signal);
    this.supply = new StagesByPackage({ project, services, cache, parsers: this.parsers, signal });
  }

  async execute(): Promise<Report> {
    const { signal } = this.#options;
    signal?.throwIfAborted();
    const abort = (): void => this.#stop.abort(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      const report = await this.#execute();
      this.#emit({ type: "end", report });
      return report;
    } finally {
      signal?.removeEventListener("abort", abort);
      this.#stop.abort();
    }
  }

  /** Whether this is a rerun of some documents under `--watch`. */
  get #isPartial(): boolean {
    return this.#rerun?.documents !== undefined;
  }

  #openCache(): Cache {
    const { workspace, loadedAt } = this.#project;
    const root = workspace.root.directory;
    // A partial run has the compiler at hand, and would spend longer on the cache than it saved.
    const isWanted = !this.#settings.noCache && !this.#isPartial;
    return new Cache(isWanted && statOf(join(root, "package.json")) ? root : undefined, loadedAt);
  }

  async #execute(): Promise<Report> {
    const project = this.#project;
    const results = this.#results;
    const { list } = this.#options;
    const extracting = this.#stopwatch.time("extract", () => this.#extract());
    const extractions = await unlessAborted(extracting, this.#stop.signal);
    const wanted = (candidate: Candidate): boolean => this.#rerun?.wanted(candidate) ?? true;
    const { found, selected, passedOver, matches } = select(extractions, project, this.#options, wanted);
    const toTest = list ? [] : selected;
    this.#emit({ type: "start", examples: toTest.map(identityOf) });

    addLints(extractions, passedOver, project, results);
    const byPackage = groupBy(toTest, ({ pkg }) => pkg);
    await this.#testAll(byPackage);

    const finished = { project, results, baseline: this.#baseline, parsers: this.parsers, found };
    const extras: Partial<Report> = list
      ? { listed: selected.map(identityOf) }
      : await conclude({ ...finished, seen: this.#rerun?.documents });
    if (this.#stop.signal.reason === BAILED) extras.bailed = selected.length - results.judged.length;
    for (const result of this.#awaitingUpdate) this.#emit({ type: "result", result });
    if (!this.#isPartial) this.#syntaxCache.save([]);

    const { totals, ...parts } = results.parts();
    const foundEnough = matches || (this.#settings.passWithNoTests ?? this.#isPartial);
    return {
      version: 1,
      ok: foundEnough && !hasFailures({ ...parts, ...extras }),
      summary: { ...totals, filtered: passedOver.length },
      ...parts,
      compilers: this.supply.compilersOf(byPackage.keys()),
      ...extras,
      timings: this.#stopwatch.read(),
    };
  }

  async #extract(): Promise<Map<string, Extraction>> {
    const project = this.#project;
    const documents = [...project.selected.keys()]
      .filter((path) => this.#rerun?.documents?.has(path) ?? true)
      .map((path) => project.documents.get(path))
      .filter(mayHoldExamples);
    if (!this.#options.list) await this.#warmUp(documents);
    const extractions = documents.map(
      async (item) => [item.path, await this.parsers.extract(item, project.workspace)] as const,
    );
    return new Map(await Promise.all(extractions));
  }

  /** Starts the compiler, or else the workers, for the package with the most documents, to overlap with extraction. */
  async #warmUp(documents: readonly Document[]): Promise<void> {
    const paths = documents.map(({ path }) => path);
    const byPackage = groupBy(paths, (path) => this.#project.ownerOf(path));
    const [largest] = [...byPackage].sort(([, a], [, b]) => b.length - a.length);
    if (!largest) return;
    const [pkg, ownPaths] = largest;
    try {
      const compilerIsBusy = await this.supply.warmCompiler(pkg, ownPaths);
      if (!compilerIsBusy) warmWorkers(await this.#contextFor(pkg), documents.length);
    } catch (error) {
      // Either is met again, if the package turns out to have examples.
      if (!(error instanceof UsageError || error instanceof CompilerError)) throw error;
    }
  }

  async #testAll(byPackage: ReadonlyMap<Package, Candidate[]>): Promise<void> {
    const judging: Promise<void>[] = [];
    const testAll = async (): Promise<void> => {
      await forEachLimited(byPackage, PACKAGES_AT_ONCE, async ([pkg, candidates]) => {
        const progress = await this.#startPackage(pkg, candidates);
        if (!progress) return;
        judging.push(progress.judged.catch((error: unknown) => this.#stop.abort(error)));
        // Its examples go on running while later packages are checked.
        await progress.checked;
      });
      await Promise.all(judging);
    };
    try {
      await unlessAborted(testAll(), this.#stop.signal);
    } catch (error) {
      if (error !== BAILED) throw error;
    }
  }

  /** Gives `undefined` if the package has nothing to check. */
  async #startPackage(pkg: Package, candidates: readonly Candidate[]): Promise<PackageProgress | undefined> {
    const testsIgnored = this.#settings.ignored || this.#settings.includeIgnored;
    const ignored = new Set(testsIgnored ? [] : candidates.filter(({ example }) => isIgnored(example.attributes)));
    for (const candidate of ignored) this.#record(candidate, undefined, emptyVerdict(), "ignored");

    const lintsIgnored = this.#results.levelOf("needless-ignore", pkg) !== "allow";
    const toCheck = candidates.filter((item) => !ignored.has(item) || (lintsIgnored && item.example.attributes.ignore));
    if (toCheck.length === 0) return undefined;
    const fault = this.supply.faultOf(pkg);
    if (fault !== undefined) {
      const failing = toCheck.filter((item) => !ignored.has(item));
      for (const item of failing) this.#onVerdict(item, undefined, withoutTsconfig(item, pkg.name, fault));
      return undefined;
    }
    return testPackage(toCheck, ignored, await this.#contextFor(pkg), {
      onVerdict: (candidate, unit, verdict) => this.#onVerdict(candidate, unit, verdict),
      onRemark: (remark) => this.#results.remark(remark, pkg),
    });
  }

  async #contextFor(pkg: Package): Promise<PackageContext> {
    return {
      project: this.#project,
      settings: this.#project.settingsOf(pkg),
      stages: await this.supply.of(pkg),
      parsers: this.parsers,
      host: this.#services.host(pkg),
      pool: () => this.#services.pool(this.#settings.testThreads),
      baseline: this.#baseline,
      stopwatch: this.#stopwatch,
      signal: this.#stop.signal,
      onOutput: ({ name }, text) => this.#emit({ type: "output", name, text }),
    };
  }

  #onVerdict(candidate: Candidate, unit: Unit | undefined, verdict: Verdict): void {
    if (!verdict.triage) {
      this.#record(candidate, unit, verdict, "passed");
      return;
    }
    const standing = this.#baseline.standingOf(candidate, verdict, verdict.triage);
    this.#record(candidate, unit, standing.verdict, standing.isKnown ? "known" : "failed");
  }

  #record(candidate: Candidate, unit: Unit | undefined, verdict: Verdict, status: Result["status"]): void {
    if (this.#stop.signal.aborted) return;
    const { update } = this.#options;
    const result = this.#results.add(candidate, verdict, status);
    this.#rerun?.tested(candidate, unit, verdict, status === "failed");
    if (update && verdict.findings.some(({ correction }) => correction)) this.#awaitingUpdate.push(result);
    else this.#emit({ type: "result", result });
    if (status === "failed" && this.#settings.bail && !update) this.#stop.abort(BAILED);
  }

  #emit(event: RunEvent): void {
    this.#options.onEvent?.(event);
  }
}

function hasFailures({ examples, warnings, coverage }: Pick<Report, "examples" | "warnings" | "coverage">): boolean {
  return (
    examples.some(({ status, updated }) => status === "failed" && !updated) ||
    warnings.some(({ denied }) => denied) ||
    coverage?.minimum?.met === false
  );
}
