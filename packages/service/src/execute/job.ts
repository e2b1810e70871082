import { basename, resolve } from "node:path";
import {
  asCompiled,
  parseInfo,
  isSystemError,
  reasonOf,
  temporaryFolderError,
  runningFiles,
  UsageError,
  type Checked,
  type Package,
  type Unit,
} from "@tskeptic/core";
import type { Job, Outcome, RunOptions } from "tskeptic/runner";
import type { Evidence, Execution } from "../judge/evidence.ts";
import { awaitsRerun } from "../judge/judge.ts";
import type { Candidate } from "../project/candidate.ts";
import { isInCycle } from "../session/unit-host.ts";
import type { PackageContext } from "./context.ts";
import { mapFrames } from "./frames.ts";
import { setupOptionsOf } from "./setup-options.ts";
import { setsTimer } from "./timers.ts";
import { throughVite } from "./vite-job.ts";
import { variationsOf } from "./variations.ts";

const DEFAULT_TIMEOUT_MS = 10_000;

/** The job that runs a Unit; `undefined` if no code was emitted for it, since it is not to run. */
export async function jobFor(
  candidate: Candidate,
  unit: Unit,
  checked: Checked,
  context: PackageContext,
): Promise<Job | undefined> {
  const { settings, host } = context;
  const { pkg, example } = candidate;
  const { attributes } = example;
  const [{ path }] = runningFiles(unit);
  const emitted = checked.emitted?.[path];
  if (!emitted) return undefined;
  host.addFilesOf(unit, checked);
  // Nothing can import a job's entry, so an example in a cycle is loaded by another.
  const start = isInCycle(unit, checked)
    ? { path: `${path}.mjs`, entry: { code: `await import(${JSON.stringify(`./${basename(asCompiled(path))}`)});` } }
    : { path, entry: await host.supply(emitted.code, unit.commonjs) };
  const job: Job = {
    ...start,
    host,
    cwd: context.stages.environment.tarballs.get(pkg)?.directory ?? pkg.directory,
    timeout: attributes.timeout ?? settings.timeout ?? DEFAULT_TIMEOUT_MS,
    network: attributes.network ? "all" : (settings.network ?? "local"),
    standalone: attributes.standalone,
    runtool: runtoolOf(pkg, context),
    // Were it to fail with modules skipped, it would have to wait for its timers a second time.
    evaluateAll: setsTimer(candidate),
    channel: unit.instrumented !== undefined,
    clock: clockOf(attributes.now ?? settings.now),
    setups: setupOptionsOf(candidate, context),
  };
  return settings.vite ? throughVite(job, unit, pkg, context) : job;
}

function clockOf(now: string | undefined): Job["clock"] {
  if (now === undefined) return undefined;
  // The setting is read as the attribute is.
  const start = parseInfo(`now=${now}`).attributes.now;
  if (start === undefined) throw new UsageError(`\`now\` is ${now}, and there is no such date or time.`);
  return { start: Date.parse(start) };
}

function runtoolOf(pkg: Package, { project, settings }: PackageContext): Job["runtool"] {
  const { runtool, runtoolArg: args = [] } = settings;
  if (!runtool) return undefined;
  if (!/[\\/]/.test(runtool)) return { command: runtool, args };
  // The example's working directory is its package's, and not the one that a relative path was written for.
  const origin = pkg.settingOrigins.runtool ?? project.cwd;
  return { command: resolve(origin, runtool), args };
}

/**
 * Runs a job, and takes the frames of what it threw back to the text that someone wrote. While a stated result is
 * wrong and may vary, the job is run again.
 */
export async function runJob(
  job: Job,
  evidence: Evidence,
  context: PackageContext,
  options: RunOptions,
): Promise<Execution> {
  const outcome = await outcomeOf(job, context, options);
  const frames = outcome.ending.kind === "thrown" ? outcome.ending.thrown.frames : [];
  const reruns: Outcome[] = [];
  const execution = {
    outcome,
    frames: await mapFrames(frames, evidence, context, (path) => context.host.transformedByVite(job.host, path)),
    reruns,
  };
  const drew = outcome.drew ?? outcome.messages.some(({ draws }) => draws > 0);
  // One at a time, since an example may use a file or a port.
  for (const variation of drew ? variationsOf(job) : []) {
    if (!awaitsRerun(evidence, execution)) break;
    reruns.push(await outcomeOf(variation, context, {}));
  }
  return execution;
}

export async function outcomeOf(
  job: Job,
  { pool, signal, stopwatch }: PackageContext,
  options: RunOptions,
): Promise<Outcome> {
  const outcome = await stopwatch
    .time("run", () => pool().run(job, { ...options, signal }))
    .catch((error: unknown) => {
      throw signal.aborted ? error : whyNotStarted(job, error);
    });
  // The worker makes the example's own folder, before it loads anything.
  const { ending } = outcome;
  const thrown = job.setups?.tempdir && ending.kind === "thrown" && ending.loading ? ending.thrown : undefined;
  if (thrown?.code === "ENOSPC" || thrown?.code === "EDQUOT") throw temporaryFolderError(thrown);
  return outcome;
}

function whyNotStarted({ runtool, setups }: Job, error: unknown): unknown {
  const isFileError = isSystemError(error) && !error.syscall?.startsWith("spawn");
  if (isFileError && (runtool || setups?.tempdir)) return temporaryFolderError(error);
  return runtool ? new UsageError(`${reasonOf(error)}. Install it, or correct --runtool.`, { cause: error }) : error;
}
