import { setMaxListeners } from "node:events";
import { join } from "node:path";
import {
  Cache,
  forEachLimited,
  groupBy,
  isIgnored,
  mayHoldExamples,
  statOf,
  type Extraction,
  type Package,
  type Parsers,
  type CacheFile,
  type Unit,
} from "@tskeptic/core";
import { Baseline } from "../baseline/baseline.ts";
import { emptyVerdict, type Verdict } from "../model/verdict.ts";
import type { Flags, Options, Settings } from "../options/options.ts";
import type { Report, Result, RunEvent } from "../model/report.ts";
import type { Candidate } from "../project/candidate.ts";
import { addLints, conclude } from "../conclude/conclude.ts";
import type { PackageContext } from "../execute/execute-example.ts";
import type { Project } from "../project/project.ts";
import { select } from "../project/selection.ts";
import { Services } from "../session/services.ts";
import { StagesByPackage } from "../session/stages-by-package.ts";
import { Stopwatch } from "../session/stopwatch.ts";
import { ResultCollector } from "../results/result-collector.ts";
import { testPackage, warmWorkers } from "../execute/test-package.ts";

/** How `--watch` narrows a run, and learns from it. */
export interface Rerun {
  /** The documents worth looking at; unset, all. */
  documents?: ReadonlySet<string>;
  wanted(candidate: Candidate): boolean;
  tested(candidate: Candidate, unit: Unit | undefined, failed: boolean): void;
}

const BAILED = new Error("The run was stopped at its first failure.");

export async function runOnce(project: Project, options: Options): Promise<Report> {
  const services = new Services();
  try {
    return await new Run(project, options, services).execute();
  } finally {
    await services.close();
  }
}

/** One pass through the pipeline: discover, extract, assemble, check, run, judge, report. */
export class Run {
  readonly supply: StagesByPackage;
  readonly parsers: Parsers;
  readonly #project: Project;
  readonly #options: Options;
  readonly #settings: Settings & Flags;
  readonly #services: Services;
  readonly #rerun: Rerun | undefined;
  readonly #syntaxShelf: CacheFile;
  readonly #tally: ResultCollector;
  readonly #stopwatch: Stopwatch;
  readonly #stop = new AbortController();
  readonly #baseline: Baseline;
  /** The results that `--update` may yet cure, which are told once that is known. */
  readonly #stale: Result[] = [];

  constructor(project: Project, options: Options, services: Services, rerun?: Rerun) {
    [this.#project, this.#options, this.#services, this.#rerun] = [project, options, services, rerun];
    this.#settings = project.settingsOf();
    this.#stopwatch = new Stopwatch(project.loadedAt);
    this.#tally = new ResultCollector(project);
    this.#baseline = new Baseline(project);
    const root = project.workspace.root.directory;
    // A rerun has the compiler at hand, and would spend longer on the cache than it saved.
    const caches = !this.#settings.noCache && !rerun?.documents && statOf(join(root, "package.json"));
    const cache = new Cache(caches ? root : undefined, project.loadedAt);
    ({ parsers: this.parsers, shelf: this.#syntaxShelf } = services.syntax(
      cache,
      project.workspace.ownerOf(project.cwd).directory,
    ));
    setMaxListeners(0, this.#stop.signal);
    this.supply = new StagesByPackage({
      project,
      options,
      services,
      cache,
      parsers: this.parsers,
      signal: this.#stop.signal,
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

  async #execute(): Promise<Report> {
    const [project, options] = [this.#project, this.#options];
    const extractions = await this.#until(this.#stopwatch.time("extract", () => this.#extract()));
    const wanted = (candidate: Candidate): boolean => this.#rerun?.wanted(candidate) ?? true;
    const { found, selected, passedOver, matches } = select(extractions, project, options, wanted);
    const names = selected.map(({ name, file, example, pkg }) => ({
      name,
      file,
      line: example.line,
      package: pkg.name,
    }));
    this.#emit({ type: "start", examples: options.list ? [] : names });
    addLints(extractions, passedOver, project, this.#tally);

    const byPackage = groupBy(options.list ? [] : selected, ({ pkg }) => pkg);
    await this.#testAll(byPackage);
    const ending = {
      project,
      tally: this.#tally,
      baseline: this.#baseline,
      parsers: this.parsers,
      found,
      seen: this.#rerun?.documents,
    };
    const extras: Partial<Report> = options.list ? { listed: names } : await conclude(ending);
    if (this.#stop.signal.reason === BAILED) extras.bailed = selected.length - this.#tally.judged.length;
    for (const result of this.#stale) this.#emit({ type: "result", result });
    if (!this.#rerun?.documents) this.#syntaxShelf.save([]);

    const { totals, ...parts } = this.#tally.parts();
    const ok =
      (matches || Boolean(this.#settings.passWithNoTests ?? this.#rerun?.documents)) &&
      parts.examples.every(({ status, updated }) => status !== "failed" || updated) &&
      !parts.warnings.some(({ denied }) => denied) &&
      extras.coverage?.minimum?.met !== false;
    const summary = { ...totals, filtered: passedOver.length };
    return {
      version: 1,
      ok,
      summary,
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
    const paths = documents.map(({ path }) => path);
    const [largest] = [...groupBy(paths, (path) => project.ownerOf(path))].sort((a, b) => b[1].length - a[1].length);
    if (largest && !this.#options.list) {
      // A fault in the configuration is met again, if the package turns out to have examples.
      const compiler = await this.supply.warm(...largest).catch(() => {});
      if (compiler === "spared") warmWorkers(await this.#benchFor(largest[0]), documents.length);
    }
    return new Map(
      await Promise.all(
        documents.map(async (document) => [document.path, await this.parsers.extract(document)] as const),
      ),
    );
  }

  async #testAll(byPackage: ReadonlyMap<Package, Candidate[]>): Promise<void> {
    const judging: Promise<void>[] = [];
    const test = async ([pkg, candidates]: [Package, Candidate[]]): Promise<void> => {
      const { ignored: only, includeIgnored } = this.#settings;
      const ignored = new Set(
        candidates.filter(({ example }) => !only && !includeIgnored && isIgnored(example.attributes)),
      );
      for (const candidate of ignored) this.#record(candidate, undefined, emptyVerdict(), true);
      const lints = this.#tally.levelOf("needless-ignore", pkg) !== "allow";
      const tested = candidates.filter(
        (candidate) => !ignored.has(candidate) || (lints && candidate.example.attributes.ignore),
      );
      if (tested.length === 0) return;

      const { checked, judged } = testPackage(tested, ignored, await this.#benchFor(pkg), {
        verdict: (candidate, unit, verdict) => this.#record(candidate, unit, verdict),
        remark: (remark) => this.#tally.remark(remark, pkg),
      });
      judging.push(judged.catch((error: unknown) => this.#stop.abort(error)));
      // Its examples go on running while later packages are checked.
      await checked;
    };
    try {
      await this.#until(forEachLimited(byPackage, 2, test).then(() => Promise.all(judging)));
    } catch (error) {
      if (error !== BAILED) throw error;
    }
  }

  async #benchFor(pkg: Package): Promise<PackageContext> {
    return {
      project: this.#project,
      settings: this.#project.settingsOf(pkg),
      stages: await this.supply.of(pkg),
      parsers: this.parsers,
      host: this.#services.host(pkg),
      pool: () => this.#services.pool(this.#settings.testThreads),
      stopwatch: this.#stopwatch,
      signal: this.#stop.signal,
      onOutput: ({ name }, text) => this.#emit({ type: "output", name, text }),
    };
  }

  #record(candidate: Candidate, unit: Unit | undefined, verdict: Verdict, ignored: boolean = false): void {
    if (this.#stop.signal.aborted) return;
    const known = verdict.findings.length > 0 && (this.#baseline.knows(candidate) || this.#options.updateBaseline);
    const result = this.#tally.add(candidate, verdict, ignored ? "ignored" : known ? "known" : undefined);
    this.#rerun?.tested(candidate, unit, result.status === "failed");
    if (this.#options.update && verdict.findings.some(({ correction }) => correction)) this.#stale.push(result);
    else this.#emit({ type: "result", result });
    if (result.status === "failed" && this.#settings.bail && !this.#options.update) this.#stop.abort(BAILED);
  }

  /** The work's result, unless the run is stopped first. */
  #until<T>(work: Promise<T>): Promise<T> {
    const { signal } = this.#stop;
    return new Promise((resolve, reject) => {
      if (signal.aborted) reject(signal.reason);
      signal.addEventListener("abort", () => reject(signal.reason), { once: true });
      work.then(resolve, reject);
    });
  }

  #emit(event: RunEvent): void {
    this.#options.onEvent?.(event);
  }
}
