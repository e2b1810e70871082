import type { ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { PARENT_MESSAGES_FD, type ParentMessage } from "../../protocol/messages.ts";
import { hasErrorCode } from "../base/errors.ts";
import type { Reaper } from "./reaper.ts";
import { ReportParser, type OutputListener } from "./report-parser.ts";
import { spawnJobProcess, type ProcessSpec } from "./spawn.ts";

export interface ProcessExit {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** The process could not be started. */
  error?: Error;
}

interface ProcessListener extends OutputListener {
  /** The process has exited, and all of its output has been read. */
  onClose(exit: ProcessExit): void;
}

/** How long to wait for the end of the output, which a stray descendant can hold open for ever. */
const DRAIN_MS = 250;

/** The pipes by descriptor. Despite Node's types, `stdio` is unset if spawning ran out of descriptors. */
function pipesOf({ stdio = [] }: { stdio?: readonly unknown[] }): (Socket | null)[] {
  return stdio as (Socket | null)[];
}

function killGroup(group: number): void {
  try {
    // Windows has no groups, so there only the process itself is killed.
    process.kill(process.platform === "win32" ? group : -group, "SIGKILL");
  } catch (error) {
    // The group has already gone. macOS gives EPERM for one that has only zombies.
    if (!hasErrorCode(error, "ESRCH", "EPERM")) throw error;
  }
}

/** An operating system process that runs jobs, with its descendants. */
export class JobProcess {
  /** Resolves after `onClose` has been called. */
  readonly closed: Promise<void>;
  readonly #child: ChildProcess;
  readonly #pipes: Socket[];
  readonly #reaper: Reaper;
  /** Its own process group, and those of the detached processes that its jobs started. */
  readonly #groups = new Set<number>();
  #unsent = "";
  #keepsParentAlive = true;

  /** `marker` begins each report in the process's output. */
  constructor(spec: ProcessSpec, marker: string, reaper: Reaper, listener: ProcessListener) {
    this.#child = spawnJobProcess(spec);
    this.#reaper = reaper;
    this.#pipes = pipesOf(this.#child).filter((pipe) => pipe !== null);
    // A pipe fails when the process dies, and `onClose` reports that.
    for (const pipe of this.#pipes) pipe.on("error", () => undefined);
    if (this.#child.pid !== undefined) this.#trackGroup(this.#child.pid);
    this.#readOutput(marker, listener);
    this.closed = this.#watchExit(listener);
  }

  /** Messages that are sent in one tick go in one write. */
  send(message: ParentMessage): void {
    if (this.#unsent === "") process.nextTick(() => this.#flush());
    this.#unsent += `${JSON.stringify(message)}\n`;
  }

  keepParentAlive(keep: boolean): void {
    if (keep === this.#keepsParentAlive) return;
    this.#keepsParentAlive = keep;
    const openPipes = this.#pipes.filter(({ destroyed }) => !destroyed);
    for (const handle of [this.#child, ...openPipes]) {
      if (keep) handle.ref();
      else handle.unref();
    }
  }

  kill(): void {
    for (const group of this.#groups) {
      killGroup(group);
      this.#reaper.remove(group);
    }
    this.#groups.clear();
  }

  #flush(): void {
    pipesOf(this.#child)[PARENT_MESSAGES_FD]?.write(this.#unsent);
    this.#unsent = "";
  }

  #trackGroup(group: number): void {
    this.#groups.add(group);
    this.#reaper.add(group);
  }

  #readOutput(marker: string, listener: OutputListener): void {
    const parser = new ReportParser(marker, {
      onOutput: (text) => listener.onOutput(text),
      onGarbledReport: () => listener.onGarbledReport(),
      onReport: (report) => {
        if (report.type === "detached") this.#trackGroup(report.pid);
        else listener.onReport(report);
      },
    });
    this.#child.stdout?.setEncoding("utf8").on("data", (text: string) => parser.write(text));
    this.#child.stderr?.setEncoding("utf8").on("data", (text: string) => listener.onOutput(text));
  }

  async #watchExit(listener: ProcessListener): Promise<void> {
    const destroyPipes = (): void => {
      for (const pipe of this.#pipes) pipe.destroy();
    };
    let drainTimer: NodeJS.Timeout | undefined;
    this.#child.once("exit", () => {
      this.kill();
      // Output that is already in a pipe is read before the immediate.
      drainTimer = setTimeout(() => setImmediate(destroyPipes), DRAIN_MS);
    });
    const exit = await new Promise<ProcessExit>((resolve) => {
      this.#child.on("error", (error) => resolve({ code: null, signal: null, error }));
      this.#child.once("close", (code, signal) => resolve({ code, signal }));
    });
    clearTimeout(drainTimer);
    // The last of the output may have reported another detached process.
    this.kill();
    listener.onClose(exit);
  }
}
