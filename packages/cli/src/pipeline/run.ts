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
  type Shelf,
  type Unit,
} from "tskeptic/core";
import { Baseline } from "../baseline/baseline.ts";
import { compileErrors } from "../judge/compilation.ts";
import { emptyVerdict, type Verdict } from "../judge/verdict.ts";
import type { Flags, Options, Settings } from "../options/options.ts";
import type { Report, RunEvent } from "../report/report.ts";
import { candidatesOf, isAskedFor, isInShard, openingOf, type Candidate } from "./candidate.ts";
import { PackageTester } from "./package-tester.ts";
import type { Project } from "./project.ts";
import type { Services } from "./services.ts";
import { StageSupply } from "./stage-supply.ts";
import { Stopwatch } from "./stopwatch.ts";
import { compare, Tally } from "./tally.ts";

/** How `--watch` narrows a run, and learns from it. */
export interface Rerun {
  /** The documents worth looking at; unset, all. */
  documents?: ReadonlySet<string>;
  wanted(candidate: Candidate): boolean;
  tested(candidate: Candidate, unit: Unit | undefined, failed: boolean): void;
}

const BAILED = new Error("The run was stopped at its first failure.");

/** One pass through the pipeline: discover, extract, assemble, check, run, judge, report. */
export class Run {
  readonly supply: StageSupply;
  readonly parsers: Parsers;
  readonly #project: Project;
  readonly #options: Options;
  readonly #settings: Settings & Flags;
  readonly #services: Services;
  readonly #rerun: Rerun | undefined;
  readonly #syntaxShelf: Shelf;
  readonly #tally: Tally;
  readonly #stopwatch: Stopwatch;
  readonly #stop = new AbortController();
  readonly #baseline: Baseline;

  constructor(project: Project, options: Options, services: Services, rerun?: Rerun) {
    [this.#project, this.#options, this.#services, this.#rerun] = [project, options, services, rerun];
    this.#settings = project.settingsOf();
    this.#stopwatch = new Stopwatch(project.loadedAt);
    this.#tally = new Tally(project);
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
    this.supply = new StageSupply({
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
    const found = [...extractions]
      .flatMap(([path, extraction]) => candidatesOf(path, extraction, project))
      .sort((a, b) => compare(a.file, b.file));
    const askedFor = found.filter((candidate) => isAskedFor(candidate, project, options));
    const selected = askedFor.filter(
      (candidate) => isInShard(candidate, project, options.shard) && (this.#rerun?.wanted(candidate) ?? true),
    );
    const names = selected.map(({ name, file, example, pkg }) => ({
      name,
      file,
      line: example.line,
      package: pkg.name,
    }));
    this.#emit({ type: "start", examples: options.list ? [] : names });
    this.#addLints(extractions, found, selected);

    const byPackage = groupBy(options.list ? [] : selected, ({ pkg }) => pkg);
    await this.#testAll(byPackage);
    const extras = options.list ? { listed: names } : await this.#finish(found, selected.length);
    if (!this.#rerun?.documents) this.#syntaxShelf.save([]);

    const { totals, ...parts } = this.#tally.parts();
    const ok =
      (askedFor.length > 0 || Boolean(this.#settings.passWithNoTests ?? this.#rerun?.documents)) &&
      parts.examples.every(({ status, updated }) => status !== "failed" || updated) &&
      !parts.warnings.some(({ denied }) => denied) &&
      extras.coverage?.minimum?.met !== false;
    const summary = { ...totals, filtered: found.length - selected.length };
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
    const [largest] = [
      ...groupBy(
        documents.map(({ path }) => path),
        (path) => project.ownerOf(path),
      ),
    ].sort((a, b) => b[1].length - a[1].length);
    // A fault in the configuration is met again, if the package turns out to have examples.
    if (largest && !this.#options.list) this.supply.warm(...largest).catch(() => {});
    return new Map(
      await Promise.all(
        documents.map(async (document) => [document.path, await this.parsers.extract(document)] as const),
      ),
    );
  }

  /** Where only some of a document's examples are selected, so are only the lints in those. */
  #addLints(
    extractions: ReadonlyMap<string, Extraction>,
    found: readonly Candidate[],
    selected: readonly Candidate[],
  ): void {
    const [all, chosen] = [groupBy(found, ({ path }) => path), groupBy(selected, ({ path }) => path)];
    for (const [file, { lints }] of extractions) {
      const some = chosen.get(file) ?? [];
      const whole = some.length === (all.get(file)?.length ?? 0);
      for (const { rule, message, start, end } of lints) {
        const { line } = this.#project.documents.linesOf(file).positionAt(start);
        const inOthers =
          !whole &&
          all
            .get(file)!
            .some(
              (candidate) =>
                !some.includes(candidate) && line >= candidate.example.line - 1 && line <= candidate.example.lastLine,
            );
        if (!inOthers) this.#tally.remark({ rule, message, at: { file, start, end } }, this.#project.ownerOf(file));
      }
    }
  }

  async #testAll(byPackage: ReadonlyMap<Package, Candidate[]>): Promise<void> {
    const judging: Promise<void>[] = [];
    // Running goes on while later packages are checked; a package's Programs are kept until its examples have run.
    const test = async ([pkg, candidates]: [Package, Candidate[]]): Promise<void> => {
      const { judged } = await this.#testPackage(pkg, candidates);
      judging.push(judged.catch((error: unknown) => this.#stop.abort(error)));
    };
    try {
      await this.#until(forEachLimited(byPackage, 2, test).then(() => Promise.all(judging)));
    } catch (error) {
      if (error !== BAILED) throw error;
    }
  }

  /** Resolves when all are checked; `judged`, when all have run. */
  async #testPackage(pkg: Package, candidates: readonly Candidate[]): Promise<{ judged: Promise<void> }> {
    const { ignored, includeIgnored, testThreads } = this.#settings;
    const skipped = new Set(
      candidates.filter(({ example }) => !ignored && !includeIgnored && isIgnored(example.attributes)),
    );
    for (const candidate of skipped) this.#record(candidate, undefined, emptyVerdict(), true);
    const lintsIgnored = this.#tally.levelOf("needless-ignore", pkg) !== "allow";
    const tested = candidates.filter(
      (candidate) => !skipped.has(candidate) || (lintsIgnored && candidate.example.attributes.ignore),
    );
    if (tested.length === 0) return { judged: Promise.resolve() };

    const stages = await this.supply.of(pkg);
    const pool = (): ReturnType<Services["pool"]> => this.#services.pool(testThreads);
    const { noRun, runtool } = this.#project.settingsOf(pkg);
    if (!noRun && !runtool)
      pool().warm(tested.filter(({ example: { attributes } }) => !attributes.noRun && !attributes.compileFail).length);
    const onOutput = ({ name }: Candidate, text: string): void => this.#emit({ type: "output", name, text });
    const tester = new PackageTester({
      project: this.#project,
      stages,
      parsers: this.parsers,
      host: this.#services.host(pkg),
      pool,
      stopwatch: this.#stopwatch,
      signal: this.#stop.signal,
      onOutput,
    });
    stages.library.expect(new Set(tested.flatMap(({ path }) => stages.prelude.filesFor(path))));

    const units = await tester.assembleAll(tested);
    const checks = units.map((unit) => ("main" in unit ? tester.check(unit) : undefined));
    const judge = async (candidate: Candidate, index: number): Promise<void> => {
      const [unit, checked] = [units[index]!, await checks[index]];
      if (!("main" in unit)) {
        const { message, ...at } = unit;
        if (!skipped.has(candidate))
          this.#record(candidate, undefined, emptyVerdict([{ kind: "invalid-example", cause: "other", at, message }]));
      } else if (!skipped.has(candidate)) {
        this.#record(candidate, unit, await tester.judge(candidate, unit, checked!));
      } else if (!candidate.example.attributes.compileFail && compileErrors(candidate, unit, checked!).length === 0) {
        this.#tally.remark(
          {
            rule: "needless-ignore",
            at: openingOf(candidate),
            message: "This block compiles. Remove `ignore`, or write `no_run` if it must not be run.",
          },
          pkg,
        );
      }
    };
    const judged = Promise.all(tested.map(judge)).then(async () => {
      const at = {
        file: statOf(stages.environment.config) ? stages.environment.config : join(pkg.directory, "package.json"),
        start: 0,
        end: 0,
      };
      for (const message of await stages.library.missingTypes())
        this.#tally.remark({ rule: "missing-types", at, message: `${message} Examples are checked without it.` }, pkg);
      stages.save();
    });
    await Promise.race([Promise.all(checks), judged]);
    return { judged };
  }

  #record(candidate: Candidate, unit: Unit | undefined, verdict: Verdict, ignored: boolean = false): void {
    if (this.#stop.signal.aborted) return;
    const known = verdict.findings.length > 0 && (this.#baseline.knows(candidate) || this.#options.updateBaseline);
    const result = this.#tally.add(candidate, verdict, ignored ? "ignored" : known ? "known" : undefined);
    this.#rerun?.tested(candidate, unit, result.status === "failed");
    this.#emit({ type: "result", result });
    if (result.status === "failed" && this.#settings.bail && !this.#options.update) this.#stop.abort(BAILED);
  }

  async #finish(found: readonly Candidate[], selected: number): Promise<Partial<Report>> {
    const [project, tally] = [this.#project, this.#tally];
    const bailed = selected - tally.judged.length;
    const updated = this.#options.update
      ? (await import("../update/update.ts")).updateDocuments(tally, project)
      : undefined;
    const baseline = await this.#baseline.reconcile(found, tally.judged, {
      write: this.#options.updateBaseline ?? false,
      seen: this.#rerun?.documents,
    });
    const packages = new Set([...project.selected.keys()].map((path) => project.ownerOf(path)));
    const surveys = [...packages].some((pkg) =>
      (["missing-example", "private-example"] as const).some((rule) => tally.levelOf(rule, pkg) !== "allow"),
    );
    const wantsCoverage = this.#options.showCoverage || this.#settings.minCoverage !== undefined;
    const coverage =
      wantsCoverage || surveys
        ? await (await import("../coverage/survey.ts")).survey(packages, project, this.parsers, tally)
        : undefined;
    return {
      ...(bailed > 0 && { bailed }),
      ...(updated && { updated }),
      ...(baseline && { baseline }),
      ...(wantsCoverage && { coverage }),
    };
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
