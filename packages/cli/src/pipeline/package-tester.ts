import { resolve } from "node:path";
import {
  runningFiles,
  SOURCE_FILE,
  UsageError,
  type Checked,
  type Invalid,
  type PackageStages,
  type Parsers,
  type Unit,
} from "tskeptic/core";
import type { Job, Outcome, Pool } from "tskeptic/runner";
import { compileErrors, judgeCompileFail } from "../judge/compilation.ts";
import { judgeEnding } from "../judge/ending.ts";
import { mapFrames } from "../judge/frames.ts";
import { hintFor, unshadowedHint } from "../judge/hints.ts";
import { judgeStatements } from "../judge/statements.ts";
import { Trace } from "../judge/trace.ts";
import { emptyVerdict, type Finding, type Verdict } from "../judge/verdict.ts";
import type { Flags, Settings } from "../options/options.ts";
import type { Candidate } from "./candidate.ts";
import type { Project } from "./project.ts";
import type { Stopwatch } from "./stopwatch.ts";
import type { UnitHost } from "./unit-host.ts";

const DEFAULT_TIMEOUT_MS = 10_000;

export interface Bench {
  project: Project;
  stages: PackageStages;
  parsers: Parsers;
  host: UnitHost;
  pool(): Pool;
  stopwatch: Stopwatch;
  signal: AbortSignal;
  onOutput(candidate: Candidate, text: string): void;
}

/** Takes one package's examples through assemble, check, run and judge. */
export class PackageTester {
  readonly #bench: Bench;
  readonly #settings: Settings & Flags;

  constructor(bench: Bench) {
    this.#bench = bench;
    this.#settings = bench.project.settingsOf(bench.stages.environment.pkg);
    bench.host.use(bench.stages);
  }

  /** All are assembled before any is checked, so that they share a Program. */
  assembleAll(candidates: readonly Candidate[]): Promise<(Unit | Invalid)[]> {
    const { stages, stopwatch } = this.#bench;
    return stopwatch.time("assemble", () => Promise.all(candidates.map((candidate) => stages.assemble(candidate))));
  }

  check(unit: Unit): Promise<Checked> {
    return this.#bench.stopwatch.time("check", () => this.#bench.stages.check(unit));
  }

  async judge(candidate: Candidate, unit: Unit, checked: Checked): Promise<Verdict> {
    const verdict = await this.#judge(candidate, unit, checked);
    // Node names the module that failed to import something, and that is on no disk.
    const [{ path }] = runningFiles(unit);
    for (const finding of verdict.findings) finding.message = finding.message.replaceAll(path, () => candidate.file);
    const [first] = verdict.findings;
    if (first) first.hint = [first.hint, unshadowedHint(unit)].filter(Boolean).join(" ") || undefined;
    return verdict;
  }

  async #judge(candidate: Candidate, unit: Unit, checked: Checked): Promise<Verdict> {
    const { project, stages } = this.#bench;
    const verdict = emptyVerdict(await this.#compileFindings(candidate, unit, checked));
    const job = verdict.findings.length === 0 && checked.emitted ? this.#jobFor(candidate, unit, checked) : undefined;
    if (this.#settings.persist) {
      await (
        await import("./persist.ts")
      ).persist(resolve(project.cwd, this.#settings.persist), candidate, unit, checked, job, project);
    }
    if (!job) {
      judgeStatements(candidate, unit, checked, { complete: false }, verdict);
      return verdict;
    }
    const outcome = await this.#run(job, candidate, unit);
    const trace = new Trace(unit, outcome);
    if (this.#settings.nocapture && unit.followsOn && trace.output) this.#bench.onOutput(candidate, trace.output);
    const frames =
      outcome.ending.kind === "thrown"
        ? await mapFrames(outcome.ending.thrown.frames, unit, checked, stages, project.documents)
        : [];
    const ending = judgeEnding(candidate, outcome, trace.begun, frames, project.documents);
    judgeStatements(candidate, unit, checked, { trace, complete: ending.length === 0 }, verdict);
    return { ...verdict, findings: [...verdict.findings, ...ending], output: trace.output, duration: outcome.duration };
  }

  async #compileFindings(candidate: Candidate, unit: Unit, checked: Checked): Promise<Finding[]> {
    const { stages, parsers } = this.#bench;
    const [broken] = SOURCE_FILE.test(candidate.path) ? await stages.library.parseErrors(candidate.path) : [];
    if (broken) {
      const at = { file: candidate.path, start: broken.start, end: broken.end };
      return [
        {
          kind: "invalid-example",
          cause: "syntax",
          code: `TS${broken.code}`,
          at,
          message: `This file cannot be parsed: ${broken.message}`,
        },
      ];
    }
    const errors = compileErrors(candidate, unit, checked);
    if (candidate.example.attributes.compileFail) return judgeCompileFail(candidate, errors);
    return Promise.all(
      errors.map(async (error) => ({
        ...error,
        hint: await hintFor(error, candidate, parsers, stages.environment.resolver),
      })),
    );
  }

  #jobFor({ example: { attributes }, pkg }: Candidate, unit: Unit, checked: Checked): Job {
    const { timeout = DEFAULT_TIMEOUT_MS, network = "local", runtool, runtoolArg = [] } = this.#settings;
    const [{ path }] = runningFiles(unit);
    const base =
      this.#bench.project.settingsOf(pkg).runtool === (pkg.settings as Settings).runtool
        ? (pkg.settingOrigins.runtool ?? pkg.directory)
        : this.#bench.project.cwd;
    this.#bench.host.addFilesOf(unit, checked);
    return {
      path,
      entry: { code: checked.emitted![path]!.code, commonjs: unit.commonjs },
      host: this.#bench.host,
      cwd: pkg.directory,
      timeout: attributes.timeout ?? timeout,
      network: attributes.network ? "all" : network,
      standalone: attributes.standalone,
      // The example's working directory is its package's, and not the one that a relative path was written for.
      runtool: runtool
        ? { command: /[\\/]/.test(runtool) ? resolve(base, runtool) : runtool, args: runtoolArg }
        : undefined,
      channel: unit.instrumented !== undefined,
    };
  }

  async #run(job: Job, candidate: Candidate, { followsOn }: Unit): Promise<Outcome> {
    const { pool, signal, stopwatch, onOutput } = this.#bench;
    // Where earlier blocks run first, it is known only afterwards how much of the output is theirs.
    const streams = this.#settings.nocapture && !followsOn;
    try {
      return await stopwatch.time("run", () =>
        pool().run(job, { signal, onOutput: streams ? (text) => onOutput(candidate, text) : undefined }),
      );
    } catch (error) {
      if (signal.aborted || !job.runtool) throw error;
      throw new UsageError(`--runtool ${job.runtool.command} cannot be run: ${(error as Error).message}`, {
        cause: error,
      });
    }
  }
}
