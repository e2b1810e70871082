import type { Ending, Message, Outcome } from "../../protocol/job.ts";
import type { EndReport, Trace, WorkerReport } from "../../protocol/messages.ts";
import {
  endingOfExit,
  GARBLED_REPORT,
  HINTS,
  OUT_OF_MEMORY,
  outOfMemoryAt,
  OUTPUT_LIMIT,
  timedOutBlocked,
  timedOutWaiting,
  TOO_MUCH_OUTPUT,
} from "./endings.ts";
import type { PlannedJob } from "./executor.ts";
import type { ProcessExit } from "./job-process.ts";
import { JobTimer } from "./job-timer.ts";

/** How long a process has to clean up after a job has ended, before it is killed. */
const CLEAN_UP_MS = 1000;
/** The event loop counts as blocked after half of the job's timeout with no heartbeat, within these bounds. */
const MIN_SILENCE_MS = 150;
const MAX_SILENCE_MS = 1000;

type JobEnd = Omit<EndReport, "type">;

interface MonitorResult {
  /** Its frames are as the process gave them. */
  outcome: Outcome;
  /** The id of the module that threw, if the entry had not begun. */
  failedModule: number | undefined;
  trace: Trace | undefined;
}

/** Follows one run of a job in one process: it collects the output and reports, and enforces the limits. */
export class JobMonitor {
  readonly planned: PlannedJob;
  readonly #killProcess: () => void;
  readonly #timer = new JobTimer();
  readonly #messages: Message[] = [];
  #output = "";
  #lastHeartbeat: { atMs: number; open: string[] } | undefined;
  /** The job's own report of its end, or else the parent's reason for stopping it. Nothing is recorded after it. */
  #end: JobEnd | undefined;

  /** The job's clock starts now. */
  constructor(planned: PlannedJob, killProcess: () => void) {
    this.planned = planned;
    this.#killProcess = killProcess;
    planned.pending.onAbort(killProcess);
    this.resume();
  }

  /** Stops the job's clock, as while it waits for the parent. */
  pause(): void {
    this.#timer.pause();
  }

  resume(): void {
    if (this.#end) return;
    const remainingMs = this.planned.job.timeout - this.#timer.elapsedMs;
    this.#timer.run(remainingMs, () => this.#stopWith(this.#timeoutEnding()));
  }

  onOutput(text: string): void {
    if (this.#end) return;
    const kept = text.slice(0, OUTPUT_LIMIT - this.#output.length);
    this.planned.pending.stream(kept, this.#output.length);
    this.#output += kept;
    if (kept.length < text.length) this.#stopWith(TOO_MUCH_OUTPUT);
  }

  onReport(report: WorkerReport): void {
    if (this.#end) return;
    switch (report.type) {
      case "message":
        this.#messages.push({ data: report.data, outputLength: this.#output.length, draws: report.draws });
        break;
      case "heartbeat":
        this.#lastHeartbeat = { atMs: this.#timer.elapsedMs, open: report.open };
        break;
      case "start":
        // The time that a `runtool` took to start is not the job's.
        this.#timer.reset();
        this.resume();
        break;
      case "end":
        this.#end = report;
        this.#timer.run(CLEAN_UP_MS, this.#killProcess);
        break;
    }
  }

  /** A job that has not ended cannot be judged without the report that was lost. */
  onGarbledReport(): void {
    if (!this.#end) this.#stopWith(GARBLED_REPORT);
  }

  /** Stops monitoring. `exit` is needed unless the job has reported its end. */
  finish(exit?: ProcessExit): MonitorResult {
    this.#timer.pause();
    this.#end ??= this.#endByExit(exit);
    const { ending, duration, likelyCause, failedModule, trace } = this.#end;
    const outcome: Outcome = { ending, output: this.#output, messages: this.#messages, duration };
    if (this.#end.drew) outcome.drew = true;
    if (this.#end.drewRandom) outcome.drewRandom = true;
    if (likelyCause && ending.kind !== "finished") outcome.hint = HINTS[likelyCause];
    return { outcome, failedModule, trace };
  }

  /** If the process ran out of memory, this also removes V8's report from the output. */
  #endByExit(exit: ProcessExit | undefined): JobEnd {
    if (!exit) throw new Error("A worker finished a job without reporting how it ended");
    const duration = this.#timer.elapsedMs;
    const reportStart = exit.code === 0 ? -1 : outOfMemoryAt(this.#output);
    if (reportStart < 0) return { ending: endingOfExit(exit), duration };
    this.#output = this.#output.slice(0, reportStart);
    return { ending: OUT_OF_MEMORY, duration };
  }

  #timeoutEnding(): Ending {
    const { timeout } = this.planned.job;
    const heartbeat = this.#lastHeartbeat;
    const allowedSilenceMs = Math.max(MIN_SILENCE_MS, Math.min(MAX_SILENCE_MS, timeout / 2));
    const loopIsTurning = heartbeat !== undefined && this.#timer.elapsedMs - heartbeat.atMs < allowedSilenceMs;
    return loopIsTurning ? timedOutWaiting(timeout, heartbeat.open) : timedOutBlocked(timeout, this.#output.length);
  }

  #stopWith(ending: Ending): void {
    this.#end = { ending, duration: this.#timer.elapsedMs };
    this.#killProcess();
  }
}
