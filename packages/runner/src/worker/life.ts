import { intercept } from "./isolation/intercept.ts";
import type { Ending } from "../protocol/job.ts";
import type { EndReport } from "../protocol/messages.ts";
import { handStdioTo, replaceStdio } from "./stdio.ts";
import { toThrown } from "./thrown.ts";
import { post, quit, send } from "./wire.ts";

const { hrtime, nextTick } = process;
const now = hrtime.bigint;
const UNSETTLED = "a top-level await never settled: nothing was left running that could settle its promise";
const STDIN = "it read standard input, which examples do not have; mark it no_run if it needs a person or a pipe";

export interface LifeHooks {
  /** Adds to the report of how the job ended. */
  explain(ending: Ending): Pick<EndReport, "suspect">;
  /** The job has failed. Returns whether all that it started could be stopped. */
  halt(): boolean;
  /** Whether the process may go on to another job. */
  reusable(): boolean;
  /** The job is over and the event loop is empty. */
  release(): void;
}

let current: Life | undefined;

/** Follows one job to the point where Node would exit, and reports how it ended. */
export class Life {
  ended = false;
  /** The entry has not run to its end. */
  evaluating = true;
  readonly #hooks: LifeHooks;
  readonly #started = now();
  #calledExit = false;

  constructor(hooks: LifeHooks) {
    this.#hooks = hooks;
    if (!current) Life.#attach();
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    current = this;
    handStdioTo(this);
    send({ type: "start" });
  }

  /** Node announces each stage through `process.emit`. Listeners would be seen, and could be removed, by the job. */
  static #attach(): void {
    replaceStdio();
    intercept(process, ["exit"], (call) => {
      current!.#calledExit = true;
      return call();
    });
    intercept(process, ["emit"], (call, [event, value]) => current!.#hear(event, value, call));
  }

  /** The entry threw or rejected. `culprit` is the module that did so, if the entry had not begun. */
  reject(error: unknown, culprit?: number): void {
    this.evaluating = false;
    if (!handlesExceptions()) return this.#throw(error, culprit);
    nextTick(() => {
      throw error;
    });
  }

  readStdin(): void {
    if (!this.ended) this.#end({ kind: "crash", message: STDIN });
    quit();
  }

  #hear(event: unknown, value: unknown, emit: () => unknown): unknown {
    if (event === "exit") return this.#exit(emit);
    if (event === "beforeExit") {
      const listened = process.listenerCount("beforeExit") + process.listenerCount("exit") > 0;
      if (!this.ended && (listened || !this.#hooks.reusable())) return emit();
      if (!this.ended) this.#end(this.#exitEnding());
      return this.#hooks.release();
    }
    if (event !== "uncaughtException" && event !== "unhandledRejection") return emit();
    if (!this.ended && (process.listenerCount(event) > 0 || handlesExceptions())) return emit();
    this.#throw(value);
    return true;
  }

  #throw(error: unknown, culprit?: number): void {
    if (this.ended) return;
    const ending: Ending = { kind: "thrown", thrown: toThrown(error), ...(culprit !== undefined && { loading: true }) };
    for (const listener of process.listeners("exit")) {
      try {
        listener.call(process, 1);
      } catch {
        // The first error is the one to tell.
      }
    }
    this.#end(ending, culprit);
    if (!this.#hooks.halt()) quit();
  }

  #exit(emit: () => unknown): never {
    if (this.ended) quit();
    try {
      emit();
      this.#end(this.#exitEnding());
    } catch (error) {
      this.#end({ kind: "thrown", thrown: toThrown(error) });
    }
    quit();
  }

  #exitEnding(): Ending {
    const code = Number(process.exitCode ?? 0);
    if (code === 0) {
      return this.evaluating && !this.#calledExit
        ? { kind: "exit", code: 13, message: UNSETTLED }
        : { kind: "finished" };
    }
    if (this.#calledExit) return { kind: "exit", code, message: `it called process.exit(${code})` };
    if (code === 13 && this.evaluating) return { kind: "exit", code, message: UNSETTLED };
    return { kind: "exit", code, message: `it ended with process.exitCode set to ${code}` };
  }

  #end(ending: Ending, culprit?: number): void {
    this.ended = true;
    const duration = Number(now() - this.#started) / 1e6;
    // After a throw, what the job left in the microtask queue may never let go.
    const report = ending.kind === "thrown" ? send : post;
    report({ type: "end", ending, duration, culprit, ...this.#hooks.explain(ending) });
  }
}

function handlesExceptions(): boolean {
  return process.listenerCount("uncaughtException") > 0 || process.hasUncaughtExceptionCaptureCallback();
}
