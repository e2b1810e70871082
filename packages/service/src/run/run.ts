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
import type { RunTester } from "../against/earlier-run.ts";
import { conclude } from "../conclude/conclude.ts";
import { addLints } from "../conclude/lints.ts";
import type { PackageContext } from "../execute/context.ts";
import { warmWorkers } from "../execute/test-package.ts";
import type { ChangedSelection } from "../impact/since-commit.ts";
import { failedResults } from "../model/display-status.ts";
import type { Report, RunEvent } from "../model/report.ts";
import { writesBaseline, type Settings } from "../options/options.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { Scope } from "../project/scope.ts";
import { select } from "../project/selection.ts";
import { identityOf, ResultCollector, type Judged } from "../results/result-collector.ts";
import { StagesByPackage } from "../session/stages-by-package.ts";
import { Stopwatch } from "../session/stopwatch.ts";
import { unlessAborted } from "./abort.ts";
import { Guard } from "./guard.ts";
import { Scheduler } from "./scheduler.ts";
import type { RunSetup } from "./setup.ts";

/** An error that was made in a Run would keep that Run alive through its stack, for as long as its stages live. */
const RUN_ENDED = new DOMException("The run has ended.", "AbortError");

/** One pass through the stages: extract, assemble, check, run, judge, conclude. */
export class Run {
  readonly supply: StagesByPackage;
  readonly parsers: Parsers;
  readonly #project: Project;
  readonly #setup: Omit<RunSetup, "stages">;
  readonly #settings: Settings;
  readonly #syntaxCache: CacheFile;
  readonly #results: ResultCollector;
  readonly #stopwatch: Stopwatch;
  readonly #stop = new AbortController();
  /** Whether the verdicts will be recorded as a baseline. */
  readonly #records: boolean;
  readonly #scheduler: Scheduler;
  #found: readonly Candidate[] = [];

  constructor(project: Project, { stages, ...setup }: RunSetup) {
    const { services } = setup;
    this.#project = project;
    this.#setup = setup;
    this.#settings = project.settingsOf();
    this.#stopwatch = new Stopwatch(project.loadedAt);
    this.#results = new ResultCollector(project);
    this.#records = writesBaseline(project.flags) || setup.isEarlier === true;

    const cache = this.#openCache();
    const syntax = services.syntax(cache, project.workspace.ownerOf(project.cwd).directory);
    this.parsers = syntax.parsers;
    this.#syntaxCache = syntax.cacheFile;
    const { signal } = this.#stop;
    setMaxListeners(0, signal);
    const shared = { project, services, cache, parsers: this.parsers, signal, records: this.#records };
    this.supply = new StagesByPackage(shared, stages);
    this.#scheduler = new Scheduler({
      settings: this.#settings,
      flags: project.flags,
      supply: this.supply,
      results: this.#results,
      stop: this.#stop,
      contextFor: (pkg) => this.#contextFor(pkg),
      onEvent: (event) => this.#emit(event),
    });
  }

  /** Every example in the documents that were read, tested or not. */
  get found(): readonly Candidate[] {
    return this.#found;
  }

  get judged(): readonly Judged[] {
    return this.#results.judged;
  }

  /** Without `scope`, it tests all that the project selects. */
  async execute(scope?: Scope): Promise<Report> {
    const { signal } = this.#setup;
    signal?.throwIfAborted();
    const abort = (): void => this.#stop.abort(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      const report = await this.#execute(scope);
      this.#emit({ type: "end", report });
      return report;
    } finally {
      signal?.removeEventListener("abort", abort);
      this.#stop.abort(RUN_ENDED);
    }
  }

  #openCache(): Cache {
    const { workspace, loadedAt } = this.#project;
    const root = workspace.root.directory;
    const isWanted = this.#setup.usesCache && !this.#settings.noCache;
    const folder = isWanted && statOf(join(root, "package.json")) ? root : undefined;
    return new Cache(folder, loadedAt, this.#setup.keepsAnswers);
  }

  async #execute(given: Scope | undefined): Promise<Report> {
    const project = this.#project;
    const results = this.#results;
    const { list } = project.flags;
    const { isEarlier = false, isTrial = false, usesCache, mended } = this.#setup;
    const isAside = isEarlier || isTrial;
    const guard = await Guard.open({ project, parsers: this.parsers, supply: this.supply }, isAside);
    await unlessAborted(project.placePages(this.parsers), this.#stop.signal);
    const changed = given ? undefined : await unlessAborted(this.#selectChanged(), this.#stop.signal);
    const scope = changed ?? given;
    const extracting = this.#stopwatch.time("extract", () => this.#extract(scope?.documents));
    const extractions = await unlessAborted(extracting, this.#stop.signal);
    const wanted = (candidate: Candidate): boolean => scope?.wanted(candidate) ?? true;
    const { found, selected, passedOver, matches } = select(extractions, project, project.flags, wanted);
    this.#found = found;
    const toTest = list ? [] : selected;
    this.#emit({ type: "start", examples: toTest.map(identityOf) });

    addLints(extractions, passedOver, project, results, scope?.documents);
    for (const remark of mended?.remarks ?? []) results.remark(remark, project.ownerOf(remark.at.file));
    const byPackage = groupBy(toTest, ({ pkg }) => pkg);
    const baseline = await guard.baselineFor(found);
    await this.#scheduler.testAll(byPackage, baseline);
    const comparison = await guard.judgeHeld(this.#scheduler, found, (...earlier) => this.#testEarlier(...earlier));

    const finished = { project, results, baseline: guard.hasFile ? baseline : undefined, parsers: this.parsers };
    const extras: Partial<Report> = list || isAside ? {} : await conclude({ ...finished, seen: scope?.documents });
    if (list) extras.listed = selected.map(identityOf);
    if (mended) extras.mended = mended.summary;
    if (comparison) extras.against = comparison;
    if (changed) extras.changed = changed.summary;
    if (this.#scheduler.hasBailed) extras.bailed = selected.length - results.judged.length;
    this.#scheduler.emitHeldResults();
    if (usesCache) this.#syntaxCache.save([]);

    const { totals, ...parts } = results.parts();
    const foundEnough =
      matches || changed?.documents !== undefined || (this.#settings.passWithNoTests ?? given?.documents !== undefined);
    return {
      version: 1,
      ok: foundEnough && !hasFailures({ ...parts, ...extras }),
      summary: { ...totals, filtered: passedOver.length },
      ...parts,
      compilers: this.supply.compilersOf(byPackage.keys()),
      ...([...byPackage.keys()].some((pkg) => project.settingsOf(pkg).packed) && { packed: true }),
      ...extras,
      timings: this.#stopwatch.read(),
    };
  }

  /** Runs the stages on an earlier commit, with this run's compiler and workers. */
  async #testEarlier(project: Project, scope: Scope): ReturnType<RunTester> {
    const run = new Run(project, { services: this.#setup.services, signal: this.#stop.signal, isEarlier: true });
    await this.#stopwatch.time("against", () => run.execute(scope));
    return { judged: run.judged, supply: run.supply };
  }

  async #selectChanged(): Promise<ChangedSelection | undefined> {
    if (!this.#project.flags.changed) return undefined;
    const { selectChanged } = await import("../impact/since-commit.ts");
    return selectChanged(this.#project, this);
  }

  /** Without `only`, it extracts from all the selected documents. */
  async #extract(only: ReadonlySet<string> | undefined): Promise<Map<string, Extraction>> {
    const project = this.#project;
    const documents = [...project.selected.keys()]
      .filter((path) => only?.has(path) ?? true)
      .map((path) => project.documents.get(path))
      .filter(mayHoldExamples);
    if (!project.flags.list) await this.#warmUp(documents);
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
    const { services, usesCache, keepsPrograms } = this.#setup;
    const stages = await this.supply.of(pkg);
    return {
      project: this.#project,
      settings: this.#project.settingsOf(pkg),
      stages,
      parsers: this.parsers,
      host: services.host(pkg),
      pool: () => services.pool(this.#settings.testThreads),
      records: this.#records,
      reviews: !this.#setup.isEarlier,
      fixes: this.#setup.fixes ?? "offered",
      stopwatch: this.#stopwatch,
      signal: this.#stop.signal,
      onOutput: ({ name }, text) => this.#emit({ type: "output", name, text }),
      async finish() {
        if (usesCache) stages.save();
        if (!keepsPrograms) await stages.dispose();
      },
    };
  }

  #emit(event: RunEvent): void {
    this.#setup.onEvent?.(event);
  }
}

export function hasFailures({
  examples,
  warnings,
  coverage,
}: Pick<Report, "examples" | "warnings" | "coverage">): boolean {
  return (
    failedResults(examples).length > 0 || warnings.some(({ denied }) => denied) || coverage?.minimum?.met === false
  );
}
