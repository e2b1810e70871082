import type { Ending, Message, Outcome } from "../../protocol/job.ts";
import type { EndReport, WorkerReport } from "../../protocol/messages.ts";
import type { Exit } from "./child.ts";
import { exited, HINTS, OUT_OF_MEMORY, outOfMemoryAt, OUTPUT_LIMIT, timedOut, TOO_MUCH_OUTPUT } from "./endings.ts";
import type { Task } from "./task.ts";

/** How long a worker has to clean up after a job, before it is killed for it. */
const GRACE_MS = 1000;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Gathers what one process says of one job, and keeps the job's time. */
export class Attempt {
  readonly task: Task;
  /** The job's own account, or else the parent's reason for stopping it. */
  #end: Omit<EndReport, "type"> | undefined;
  #output = "";
  readonly #messages: Message[] = [];
  readonly #stop: () => void;
  #spent = 0;
  #since = 0;
  #timer: NodeJS.Timeout | undefined;
  #pulse: { at: number; open: string[] } | undefined;

  constructor(task: Task, stop: () => void) {
    this.task = task;
    this.#stop = stop;
    task.onAbort(stop);
    this.resume();
  }

  /** Time spent on the host does not count. */
  pause(): void {
    this.#spent = this.#elapsed();
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  resume(): void {
    if (this.#end) return;
    const { timeout } = this.task.job;
    this.#since = performance.now();
    this.#setTimer(timeout - this.#spent, () => {
      const pulse = this.#pulse;
      const turning = pulse && this.#elapsed() - pulse.at < Math.max(150, Math.min(1000, timeout / 2));
      this.#halt(timedOut(timeout, turning ? pulse.open : undefined, this.#output.length > 2 ** 16));
    });
  }

  print(text: string): void {
    if (this.#end) return;
    const kept = text.slice(0, OUTPUT_LIMIT - this.#output.length);
    this.task.stream(kept, this.#output.length);
    this.#output += kept;
    if (kept.length < text.length) this.#halt(TOO_MUCH_OUTPUT);
  }

  hear(report: WorkerReport): void {
    if (this.#end) return;
    if (report.type === "message") {
      this.#messages.push({ data: report.data, outputLength: this.#output.length, draws: report.draws });
    } else if (report.type === "pulse") this.#pulse = { at: this.#elapsed(), open: report.open };
    else if (report.type === "start") {
      // The time that a `runtool` took to start is not the job's.
      this.#spent = 0;
      this.resume();
    } else if (report.type === "end") {
      this.#end = report;
      this.#setTimer(GRACE_MS, this.#stop);
    }
  }

  /** The outcome so far, with frames as the process gave them. `exit` is needed if the job has not told its end. */
  conclude(exit?: Exit): Outcome & { culprit?: number } {
    this.pause();
    let output = this.#output;
    let end = this.#end;
    if (!end) {
      const lastWords = exit!.code === 0 ? -1 : outOfMemoryAt(output);
      if (lastWords >= 0) output = output.slice(0, lastWords);
      end = { ending: lastWords >= 0 ? OUT_OF_MEMORY : exited(exit!), duration: this.#spent };
    }
    this.#end = end;
    const { ending, duration, suspect, culprit } = end;
    const hint = suspect && ending.kind !== "finished" ? { hint: HINTS[suspect] } : {};
    return { ending, output, messages: this.#messages, duration, culprit, ...hint };
  }

  #elapsed(): number {
    return this.#spent + (this.#timer ? performance.now() - this.#since : 0);
  }

  #halt(ending: Ending): void {
    this.#end = { ending, duration: this.#elapsed() };
    this.#stop();
  }

  #setTimer(delay: number, expire: () => void): void {
    clearTimeout(this.#timer);
    // If it is this process that was busy, the job's end is waiting in the pipe, and is read before the immediate.
    const timer = setTimeout(
      () => setImmediate(() => this.#timer === timer && expire()),
      Math.min(delay, LONGEST_TIMER),
    );
    this.#timer = timer;
  }
}
