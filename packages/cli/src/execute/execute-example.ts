import { resolve } from "node:path";
import {
  reasonOf,
  runningFiles,
  SOURCE_FILE,
  UsageError,
  type Checked,
  type PackageStages,
  type Parsers,
  type Unit,
} from "@tskeptic/core";
import type { Job, Outcome, Pool } from "tskeptic/runner";
import { compileErrors, judgeCompileFail } from "../judge/compilation.ts";
import { judgeEnding, undefinedName } from "../judge/ending.ts";
import { mapFrames } from "./frames.ts";
import { continueHint, hintFor, unshadowedHint } from "../judge/hints.ts";
import { judgeStatements } from "../judge/statements.ts";
import { Trace } from "../judge/trace.ts";
import { emptyVerdict, type Finding, type Verdict } from "../model/verdict.ts";
import type { Flags, Settings } from "../options/options.ts";
import type { Candidate } from "../project/candidate.ts";
import type { Project } from "../project/project.ts";
import type { Stopwatch } from "../session/stopwatch.ts";
import type { UnitHost } from "../session/unit-host.ts";

const DEFAULT_TIMEOUT_MS = 10_000;

/** What one package's examples are tested with. */
export interface PackageContext {
  project: Project;
  settings: Settings & Flags;
  stages: PackageStages;
  parsers: Parsers;
  host: UnitHost;
  pool(): Pool;
  stopwatch: Stopwatch;
  signal: AbortSignal;
  onOutput(candidate: Candidate, text: string): void;
}

/** Gives a checked example its verdict, running it if that is called for. */
export async function judgeExample(
  candidate: Candidate,
  unit: Unit,
  checked: Checked,
  bench: PackageContext,
): Promise<Verdict> {
  const { project, settings } = bench;
  const verdict = emptyVerdict(await compileFindings(candidate, unit, checked, bench));
  const job =
    verdict.findings.length === 0 && checked.emitted ? await jobFor(candidate, unit, checked, bench) : undefined;
  if (settings.persist)
    await (
      await import("./persist.ts")
    ).persist(resolve(project.cwd, settings.persist), candidate, unit, checked, job, project);

  if (job) {
    const outcome = await run(job, candidate, unit, bench);
    const trace = new Trace(unit, outcome);
    if (settings.nocapture && unit.followsOn && trace.output) bench.onOutput(candidate, trace.output);
    const thrown = outcome.ending.kind === "thrown" ? outcome.ending.thrown.frames : [];
    const frames = await mapFrames(thrown, unit, checked, bench.stages, project.documents);
    const ending = judgeEnding(candidate, outcome, trace.begun, frames, project.documents);
    for (const finding of ending) {
      // Node names the module that failed to import something, and that is on no disk.
      finding.message = finding.message.replaceAll(job.path, () => candidate.file);
      // JavaScript that is not checked meets a missing name only as it runs.
      const name = undefinedName(finding.message);
      if (name && !finding.hint)
        [finding.cause, finding.hint] = ["undefined-name", await continueHint(name, candidate, bench.parsers)];
    }
    judgeStatements(candidate, unit, checked, { trace, complete: ending.length === 0 }, verdict);
    verdict.findings.push(...ending);
    [verdict.output, verdict.duration] = [trace.output, outcome.duration];
  } else {
    judgeStatements(candidate, unit, checked, { complete: false }, verdict);
  }
  const [first] = verdict.findings;
  if (first) first.hint = [first.hint, unshadowedHint(unit)].filter(Boolean).join(" ") || undefined;
  return verdict;
}

async function compileFindings(
  candidate: Candidate,
  unit: Unit,
  checked: Checked,
  { stages, parsers }: PackageContext,
): Promise<Finding[]> {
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

async function jobFor(
  { example: { attributes }, pkg }: Candidate,
  unit: Unit,
  checked: Checked,
  { project, settings, host }: PackageContext,
): Promise<Job> {
  const { timeout = DEFAULT_TIMEOUT_MS, network = "local", runtool, runtoolArg = [] } = settings;
  const [{ path }] = runningFiles(unit);
  // The example's working directory is its package's, and not the one that a relative path was written for.
  const base = project.flags.runtool ? project.cwd : pkg.settingOrigins.runtool!;
  host.addFilesOf(unit, checked);
  return {
    path,
    entry: await host.supply(checked.emitted![path]!.code, unit.commonjs),
    host,
    cwd: pkg.directory,
    timeout: attributes.timeout ?? timeout,
    network: attributes.network ? "all" : network,
    standalone: attributes.standalone,
    runtool: runtool
      ? { command: /[\\/]/.test(runtool) ? resolve(base, runtool) : runtool, args: runtoolArg }
      : undefined,
    channel: unit.instrumented !== undefined,
  };
}

async function run(
  job: Job,
  candidate: Candidate,
  { followsOn }: Unit,
  { settings, pool, signal, stopwatch, onOutput }: PackageContext,
): Promise<Outcome> {
  // Where earlier blocks run first, it is known only afterwards how much of the output is theirs.
  const streams = settings.nocapture && !followsOn;
  try {
    return await stopwatch.time("run", () =>
      pool().run(job, { signal, onOutput: streams ? (text) => onOutput(candidate, text) : undefined }),
    );
  } catch (error) {
    if (signal.aborted || !job.runtool) throw error;
    throw new UsageError(`${reasonOf(error)}. Install it, or correct --runtool.`, { cause: error });
  }
}
