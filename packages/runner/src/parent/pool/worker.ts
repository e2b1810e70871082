import type { Question, WorkerReport } from "../../protocol/messages.ts";
import { toOriginalCode, withImportFrame } from "../graph/frames.ts";
import { PlanEncoder } from "../graph/records.ts";
import { handleModuleRequest } from "../graph/requests.ts";
import { endingOfExit } from "./endings.ts";
import type { Executor, ExecutorOwner, ExecutorState, PlannedJob } from "./executor.ts";
import { JobProcess, type ProcessExit } from "./job-process.ts";
import { JobMonitor } from "./monitor.ts";
import { Platform } from "./platform.ts";
import { createMarker } from "./report-parser.ts";
import { inputsOf } from "./reuse.ts";
import { workerCommand } from "./worker-command.ts";

/** Settles a job with what its worker reported, in terms of the code as it was supplied or read. */
function finishJob(monitor: JobMonitor, platform: Platform, exit?: ProcessExit): void {
  const { graph, entry, plan, pending } = monitor.planned;
  const { outcome, failedModule, trace } = monitor.finish(exit);
  const { ending } = outcome;
  if (ending.kind === "thrown") {
    ending.thrown = toOriginalCode(ending.thrown, graph, entry);
    if (failedModule !== undefined) ending.thrown = withImportFrame(ending.thrown, entry, failedModule);
  }
  if (plan.trusted.length > 0) outcome.skippedModules = true;
  const inputs = trace && pending.listsInputs ? inputsOf(monitor.planned, trace, platform) : undefined;
  pending.finish(inputs?.then((found) => ({ ...outcome, inputs: found })) ?? outcome);
}

/** The parent's side of a Node process that runs jobs in contexts, one after another, or one standalone job. */
export class WorkerExecutor implements Executor {
  readonly #standalone: boolean;
  readonly #owner: ExecutorOwner;
  readonly #process: JobProcess;
  readonly #platform = new Platform();
  readonly #encoder = new PlanEncoder();
  /** The jobs that the worker has been sent and has not started. */
  readonly #queued: PlannedJob[] = [];
  #running: JobMonitor | undefined;
  /** The last heartbeat of the running job. It has none until it has run for a while. */
  #heartbeat: { idle: boolean } | undefined;
  /** Kept equal to the worker's own count: see `JobMessage.round`. */
  #round = 0;
  #ready = false;
  #stopped = false;
  #isGarbled = false;
  /** What the process printed before it was ready, which explains a failure to start. */
  #startupOutput = "";

  constructor(owner: ExecutorOwner, standalone: boolean) {
    this.#standalone = standalone;
    this.#owner = owner;
    const marker = createMarker();
    this.#process = new JobProcess(workerCommand(standalone), marker, owner.reaper, {
      onOutput: (text) => this.#onOutput(text),
      onReport: (report) => this.#onReport(report),
      onGarbledReport: () => this.#onGarbledReport(),
      onClose: (exit) => this.#onClose(exit),
    });
    this.#process.send({ type: "setup", marker, env: this.#platform.env });
  }

  get state(): ExecutorState {
    if (this.#stopped) return "stopped";
    if (this.jobCount === 0) return this.#ready ? "free" : "starting";
    return this.#heartbeat?.idle ? "waiting" : "busy";
  }

  /** The running job and the queued ones. */
  get jobCount(): number {
    return this.#queued.length + (this.#running ? 1 : 0);
  }

  /** Whether another job may be queued here. None is queued behind a job that is slow enough to send a heartbeat. */
  get canQueue(): boolean {
    return this.state === "busy" && !this.#standalone && !this.#heartbeat;
  }

  /** A stopped worker keeps the parent alive in any case, until it has exited. */
  keepParentAlive(keep: boolean): void {
    this.#process.keepParentAlive(keep || this.#stopped);
  }

  assign(planned: PlannedJob): void {
    const { job, graph, plan, standalone } = planned;
    this.#queued.push(planned);
    this.#process.send({
      type: "job",
      ...this.#encoder.encode(graph, plan),
      round: this.#round,
      graph: graph.id,
      cwd: job.cwd,
      network: job.network,
      channel: job.channel === true,
      setups: job.setups,
      clock: job.clock,
      random: job.random,
      standalone,
    });
  }

  stop(): Promise<void> {
    this.#stopped = true;
    this.#process.keepParentAlive(true);
    this.#process.kill();
    return this.#process.closed;
  }

  #onOutput(text: string): void {
    if (this.#ready) this.#running?.onOutput(text);
    else this.#startupOutput += text;
  }

  #onReport(report: WorkerReport): void {
    if (this.#isGarbled) return;
    // It may have gone on to the next job before the kill reached it. That job is run again elsewhere.
    if (this.#stopped && !this.#running) return;
    switch (report.type) {
      case "start":
        this.#onJobStart();
        return;
      case "question":
        void this.#answer(this.#runningJob(), report.question);
        return;
      case "ready":
        this.#ready = true;
        break;
      case "needs-process":
        this.#rerunStandalone(this.#runningJob(), report.runningModule);
        break;
      case "done":
        finishJob(this.#runningJob(), this.#platform);
        this.#running = undefined;
        this.#heartbeat = undefined;
        break;
      case "heartbeat":
        this.#running?.onReport(report);
        this.#heartbeat = report;
        if (report.returnsQueuedJobs) this.#startNewRound();
        break;
      default:
        this.#running?.onReport(report);
        return;
    }
    // Each case that gets here may have changed `state`.
    this.#owner.dispatchSoon();
  }

  /** Nothing that it reports can be placed any more. The jobs that it has not started go to another worker. */
  #onGarbledReport(): void {
    this.#running?.onGarbledReport();
    this.#isGarbled = true;
    void this.stop();
  }

  #runningJob(): JobMonitor {
    if (!this.#running) throw new Error("A worker reported on a job that it had not started");
    return this.#running;
  }

  #onJobStart(): void {
    const planned = this.#queued.shift();
    if (!planned) throw new Error("A worker started a job that it had not been sent");
    this.#running = new JobMonitor(planned, () => {
      void this.stop();
    });
  }

  /** The job has loaded something that cannot run in a context, so it starts again in a process of its own. */
  #rerunStandalone(monitor: JobMonitor, runningModule: number | undefined): void {
    const cause = monitor.planned.plan.steps.find(({ id }) => id === runningModule);
    if (cause) cause.needsProcess = true;
    monitor.pause();
    this.#running = undefined;
    void this.stop();
    this.#owner.enqueue({ ...monitor.planned, standalone: true });
  }

  /** The worker has dropped the jobs that were queued behind a slow one. */
  #startNewRound(): void {
    this.#round++;
    this.#returnQueuedJobs();
  }

  #returnQueuedJobs(): void {
    for (const planned of this.#queued.splice(0)) this.#owner.enqueue(planned);
  }

  async #answer(monitor: JobMonitor, question: Question): Promise<void> {
    const { planned } = monitor;
    monitor.pause();
    const { plan, ...result } = await handleModuleRequest(planned, question);
    const modules = plan ? this.#encoder.encode(planned.graph, plan) : { records: [], namespaces: [] };
    this.#process.send({ type: "answer", ...result, ...modules });
    monitor.resume();
  }

  #onClose(exit: ProcessExit): void {
    const failedToStart = !this.#ready && !this.#stopped;
    this.#stopped = true;
    if (this.#running) finishJob(this.#running, this.#platform, exit);
    this.#running = undefined;
    this.#returnQueuedJobs();
    this.#owner.remove(this, failedToStart ? this.#describeStartFailure(exit) : undefined);
  }

  #describeStartFailure(exit: ProcessExit): string {
    const ending = endingOfExit(exit);
    const reason = "message" in ending ? ending.message : "its process exited";
    return `${reason} before it could run anything\n${this.#startupOutput}`.trim();
  }
}
