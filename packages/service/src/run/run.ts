import { setMaxListeners } from "node:events";
import { join } from "node:path";
import {
  Cache,
  CompilerError,
  groupBy,
  mayHoldExamples,
  statOf,
  UsageError,
  type CacheFile,
  type Document,
  type Extraction,
  type Package,
  type Parsers,
} from "@tskeptic/core";
import { writesBaseline } from "../baseline/baseline-file.ts";
import type { ChangedSelection } from "../changed/changed.ts";
import { conclude } from "../conclude/conclude.ts";
import { addLints } from "../conclude/lints.ts";
import type { PackageContext } from "../execute/context.ts";
import { warmWorkers } from "../execute/test-package.ts";
import type { Report, RunEvent } from "../model/report.ts";
import type { Flags, Options, Settings } from "../options/options.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { Rerun } from "../project/rerun.ts";
import { select } from "../project/selection.ts";
import { identityOf, ResultCollector } from "../results/result-collector.ts";
import { Services } from "../session/services.ts";
import { StagesByPackage } from "../session/stages-by-package.ts";
import { Stopwatch } from "../session/stopwatch.ts";
import { unlessAborted } from "./abort.ts";
import { Guard } from "./guard.ts";
import { Scheduler } from "./scheduler.ts";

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
  /** Whether the verdicts will be recorded as a baseline. */
  readonly #records: boolean;
  readonly #scheduler: Scheduler;

  constructor(project: Project, options: Options, services: Services, rerun?: Rerun) {
    this.#project = project;
    this.#options = options;
    this.#services = services;
    this.#rerun = rerun;
    this.#settings = project.settingsOf();
    this.#stopwatch = new Stopwatch(project.loadedAt);
    this.#results = new ResultCollector(project);
    this.#records = writesBaseline(options) || rerun?.isEarlier === true;

    const cache = this.#openCache();
    const syntax = services.syntax(cache, project.workspace.ownerOf(project.cwd).directory);
    this.parsers = syntax.parsers;
    this.#syntaxCache = syntax.cacheFile;
    const { signal } = this.#stop;
    setMaxListeners(0, signal);
    this.supply = new StagesByPackage({
      project,
      services,
      cache,
      parsers: this.parsers,
      signal,
      records: this.#records,
    });
    this.#scheduler = new Scheduler({
      settings: this.#settings,
      supply: this.supply,
      results: this.#results,
      stop: this.#stop,
      contextFor: (pkg) => this.#contextFor(pkg),
      onEvent: (event) => this.#emit(event),
      onTested: (...tested) => rerun?.tested(...tested),
    });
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
    const isEarlier = this.#rerun?.isEarlier === true;
    const guard = await Guard.open({ project, parsers: this.parsers, supply: this.supply }, isEarlier);
    await unlessAborted(project.placePages(this.parsers), this.#stop.signal);
    const changed = await unlessAborted(this.#selectChanged(), this.#stop.signal);
    const scope = changed ?? this.#rerun;
    const extracting = this.#stopwatch.time("extract", () => this.#extract(scope?.documents));
    const extractions = await unlessAborted(extracting, this.#stop.signal);
    const wanted = (candidate: Candidate): boolean => scope?.wanted(candidate) ?? true;
    const { found, selected, passedOver, matches } = select(extractions, project, this.#options, wanted);
    const toTest = list ? [] : selected;
    this.#emit({ type: "start", examples: toTest.map(identityOf) });

    addLints(extractions, passedOver, project, results);
    const byPackage = groupBy(toTest, ({ pkg }) => pkg);
    const baseline = await guard.baselineFor(found);
    await this.#scheduler.testAll(byPackage, baseline);
    const comparison = await guard.judgeHeld(this.#scheduler, found, (...earlier) => this.#testEarlier(...earlier));

    const finished = { project, results, baseline: guard.hasFile ? baseline : undefined, parsers: this.parsers };
    const extras: Partial<Report> = list || isEarlier ? {} : await conclude({ ...finished, seen: scope?.documents });
    if (list) extras.listed = selected.map(identityOf);
    if (comparison) extras.against = comparison;
    if (changed) extras.changed = changed.summary;
    if (this.#scheduler.hasBailed) extras.bailed = selected.length - results.judged.length;
    this.#scheduler.emitHeldResults();
    if (!this.#isPartial) this.#syntaxCache.save([]);

    const { totals, ...parts } = results.parts();
    const foundEnough =
      matches || changed?.documents !== undefined || (this.#settings.passWithNoTests ?? this.#isPartial);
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

  /** Runs the stages on an earlier commit, with this run's compiler and workers. */
  async #testEarlier(project: Project, rerun: Rerun): Promise<StagesByPackage> {
    const run = new Run(project, { ...project.flags, signal: this.#stop.signal }, this.#services, rerun);
    await this.#stopwatch.time("against", () => run.execute());
    return run.supply;
  }

  async #selectChanged(): Promise<ChangedSelection | undefined> {
    if (!this.#options.changed) return undefined;
    const { selectChanged } = await import("../changed/changed.ts");
    return selectChanged(this.#project, this.parsers, this.supply);
  }

  /** Without `only`, it extracts from all the selected documents. */
  async #extract(only: ReadonlySet<string> | undefined): Promise<Map<string, Extraction>> {
    const project = this.#project;
    const documents = [...project.selected.keys()]
      .filter((path) => only?.has(path) ?? true)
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
    const byPackage = groupBy(paths, (path) => this.#project.packagesOf(path)[0]);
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

  async #contextFor(pkg: Package): Promise<PackageContext> {
    return {
      project: this.#project,
      settings: this.#project.settingsOf(pkg),
      stages: await this.supply.of(pkg),
      parsers: this.parsers,
      host: this.#services.host(pkg),
      pool: () => this.#services.pool(this.#settings.testThreads),
      records: this.#records,
      stopwatch: this.#stopwatch,
      signal: this.#stop.signal,
      onOutput: ({ name }, text) => this.#emit({ type: "output", name, text }),
    };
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
