import type { Readable, Writable } from "node:stream";
import type { Ending, Thrown } from "../../protocol/job.ts";
import type { EndReport, JobMessage, Trace } from "../../protocol/messages.ts";
import { tryForeignCode } from "../base/try-foreign.ts";
import type { Outbox } from "../ipc/outbox.ts";
import { endingAtExit } from "./exit.ts";
import { toThrown } from "./thrown.ts";

// These are taken now, since a job may replace them.
const nextTick = process.nextTick.bind(process);
const nanoseconds = process.hrtime.bigint.bind(process.hrtime);

const READ_STDIN = "it read standard input, which examples do not have; mark it no_run if it needs a person or a pipe";

/** The options that a job has however it is run, even under a `runtool`. */
type BasicOptions = Pick<JobMessage, "network" | "channel" | "clock" | "random">;

/** The part that a worker plays in a job's end, if it means to run another job afterwards. */
interface ReusingWorker {
  /** Whether the process may still go on to another job. */
  isReusable(): boolean;
  /** Whether running in a context may be what made the job throw this. */
  mayBeContextFault(thrown: Thrown): boolean;
  trace(): Trace;
  /** The job has failed. Returns whether all that it started could be stopped. */
  halt(): boolean;
  /** The job is over and the event loop is empty. */
  release(): void;
}

function handlesExceptions(): boolean {
  return process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();
}

/**
 * The job that a process is running, with all the state that lasts just as long. It follows the job to the point
 * where Node would exit, and reports how it ended.
 */
export class RunningJob<Options extends BasicOptions = BasicOptions> {
  readonly options: Options;
  readonly outbox: Outbox;
  /** Its standard streams, each made at its first use. */
  readonly streams: Partial<Record<"stdin" | "stdout" | "stderr", Readable | Writable>> = {};
  /** The network guard has refused it something, which it may have caught and thrown as another error. */
  networkRefused = false;
  /** The code of each error that a connection or the network guard has given it, by the error's message. */
  readonly networkErrors = new Map<string, string>();
  /** How often it has drawn on randomness or the clock. They are counted only if it has a channel. */
  draws = 0;
  /** What it has used that may answer otherwise in another run. This is complete only for a job in a context. */
  readonly touched = new Set<string>();

  #worker: ReusingWorker | undefined;
  #startedAt = 0n;
  #entrySettled = false;
  #calledExit = false;
  #ended = false;

  constructor(options: Options, outbox: Outbox) {
    this.options = options;
    this.outbox = outbox;
  }

  /** Node would have exited by now, so nothing more that the job prints or sends counts. */
  get ended(): boolean {
    return this.#ended;
  }

  /** Starts the job's clock. Without a `worker`, the process ends when the job does. */
  start(worker?: ReusingWorker): void {
    this.#worker = worker;
    this.#startedAt = nanoseconds();
    this.outbox.send({ type: "start" });
  }

  /** The entry ran to its end. The job goes on until the event loop is empty. */
  onEntryFinished(): void {
    this.#entrySettled = true;
  }

  /** The entry threw or rejected. `failedModule` is the module that did so, if the entry's own code had not begun. */
  onEntryFailed(error: unknown, failedModule?: number): void {
    this.#entrySettled = true;
    if (!handlesExceptions()) {
      this.#fail(error, failedModule);
      return;
    }
    // Thrown from a tick of its own, it reaches the job's handler as it would in Node.
    nextTick(() => {
      throw error;
    });
  }

  onStdinRead(): never {
    if (!this.#ended) this.#end({ kind: "crash", message: READ_STDIN });
    return this.outbox.quit();
  }

  onExitCall(): void {
    this.#calledExit = true;
  }

  /** Stands in for `process.emit`. `emit` passes the event on to the job's listeners. */
  onProcessEvent(event: unknown, value: unknown, emit: () => unknown): unknown {
    switch (event) {
      case "exit":
        return this.#onExit(emit);
      case "beforeExit":
        return this.#onEmptyLoop(emit);
      case "uncaughtException":
      case "unhandledRejection": {
        const isHandled = process.listenerCount(event) > 0 || handlesExceptions();
        if (isHandled && !this.#ended) return emit();
        this.#fail(value);
        return true;
      }
      default:
        return emit();
    }
  }

  #onEmptyLoop(emit: () => unknown): unknown {
    if (!this.#ended) {
      // Only a real exit calls a job's listeners just as Node would.
      const hasListeners = process.listenerCount("beforeExit") + process.listenerCount("exit") > 0;
      if (hasListeners || !this.#worker?.isReusable()) return emit();
      this.#end(this.#exitEnding());
    }
    this.#worker?.release();
    return undefined;
  }

  #onExit(emit: () => unknown): never {
    if (this.#ended) this.outbox.quit();
    try {
      emit();
      this.#end(this.#exitEnding());
    } catch (error) {
      this.#end({ kind: "thrown", thrown: toThrown(error, this.networkErrors) });
    }
    return this.outbox.quit();
  }

  #fail(error: unknown, failedModule?: number): void {
    if (this.#ended) return;
    const ending: Ending = {
      kind: "thrown",
      thrown: toThrown(error, this.networkErrors),
      ...(failedModule !== undefined && { loading: true }),
    };
    // If a listener throws too, the first error is still the one to report.
    for (const listener of process.listeners("exit")) tryForeignCode(() => listener.call(process, 1), undefined);
    this.#end(ending, failedModule);
    if (!this.#worker?.halt()) this.outbox.quit();
  }

  #exitEnding(): Ending {
    const code = Number(process.exitCode ?? 0);
    return endingAtExit({ code, calledExit: this.#calledExit, entrySettled: this.#entrySettled });
  }

  #end(ending: Ending, failedModule?: number): void {
    this.#ended = true;
    const duration = Number(nanoseconds() - this.#startedAt) / 1e6;
    const likelyCause = this.#likelyCause(ending);
    this.outbox.queue({
      type: "end",
      ending,
      duration,
      failedModule,
      likelyCause,
      trace: this.#worker?.trace(),
      ...(this.draws > 0 && { drew: true }),
      ...(this.touched.has("randomness") && { drewRandom: true }),
    });
    // After a throw, what the job left in the microtask queue may run for ever, so the report cannot wait.
    if (ending.kind === "thrown") this.outbox.flush();
  }

  #likelyCause(ending: Ending): EndReport["likelyCause"] {
    if (this.networkRefused) return "network";
    if (ending.kind === "thrown" && this.#worker?.mayBeContextFault(ending.thrown)) return "context";
    return undefined;
  }
}
