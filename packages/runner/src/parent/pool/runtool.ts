import { copyFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Job, Outcome } from "../../protocol/job.ts";
import type { PreloadSettings, WorkerReport } from "../../protocol/messages.ts";
import { bundled } from "../base/bundled.ts";
import { writeGraph, type FrameMapper } from "../program/write.ts";
import { findExecutable } from "./executable.ts";
import type { Executor, ExecutorOwner, ExecutorState, PlannedJob } from "./executor.ts";
import { JobProcess, type ProcessExit } from "./job-process.ts";
import { JobMonitor } from "./monitor.ts";
import { createMarker } from "./report-parser.ts";
import type { ProcessSpec } from "./spawn.ts";

type Runtool = NonNullable<Job["runtool"]>;

/** The file that the runtool is given. It runs the program under the supervision of `runner-preload.entry.cts`. */
const mainScript = (settings: PreloadSettings): string => `import preload from "./preload.cjs";
const { supervise } = await preload;
await supervise(${JSON.stringify(settings)}, () => import("./program.mjs"));
`;

function withMappedFrames(outcome: Outcome, mapFrame: FrameMapper): Outcome {
  const { ending } = outcome;
  if (ending.kind !== "thrown") return outcome;
  const frames = ending.thrown.frames.map(mapFrame).filter((frame) => frame !== undefined);
  return { ...outcome, ending: { ...ending, thrown: { ...ending.thrown, frames } } };
}

/** Writes one job to disk, and runs it with the job's `runtool`. */
export class RuntoolExecutor implements Executor {
  state: ExecutorState = "busy";
  readonly #owner: ExecutorOwner;
  readonly #planned: PlannedJob;
  readonly #done: Promise<void>;
  #process: JobProcess | undefined;

  constructor(owner: ExecutorOwner, planned: PlannedJob, runtool: Runtool) {
    this.#owner = owner;
    this.#planned = planned;
    this.#done = this.#run(runtool)
      // Any error here, such as a missing runtool, rejects the caller's promise.
      .catch((error: unknown) => planned.pending.abort(error))
      .finally(() => owner.remove(this));
  }

  stop(): Promise<void> {
    this.#process?.kill();
    return this.#done;
  }

  async #run(runtool: Runtool): Promise<void> {
    const { job, graph, entry, sequence, pending } = this.#planned;
    const { path, cwd, network, channel = false, clock, random } = job;
    const command = findExecutable(runtool.command);
    const folder = join(this.#owner.reaper.scratchFolder(), String(sequence));
    const mainFile = join(folder, "main.mjs");
    const marker = createMarker();
    try {
      const mapFrame = await writeGraph(graph, entry, join(folder, "program.mjs"), "supervised entry");
      await copyFile(bundled("preload"), join(folder, "preload.cjs"));
      await writeFile(mainFile, mainScript({ marker, path, network, channel, clock, random }));
      if (pending.settled) return;

      const spec = { command, args: [...runtool.args, mainFile], cwd, hasInputPipe: false };
      const outcome = await this.#runProcess(spec, marker);
      pending.finish(withMappedFrames(outcome, mapFrame));
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  async #runProcess(spec: ProcessSpec, marker: string): Promise<Outcome> {
    const monitor = new JobMonitor(this.#planned, () => this.#process?.kill());
    const exit = await new Promise<ProcessExit>((resolve) => {
      this.#process = new JobProcess(spec, marker, this.#owner.reaper, {
        onOutput: (text) => monitor.onOutput(text),
        onReport: (report) => this.#onReport(monitor, report),
        onGarbledReport: () => monitor.onGarbledReport(),
        onClose: resolve,
      });
    });
    return monitor.finish(exit).outcome;
  }

  #onReport(monitor: JobMonitor, report: WorkerReport): void {
    monitor.onReport(report);
    if (report.type !== "heartbeat") return;
    this.state = report.idle ? "waiting" : "busy";
    this.#owner.dispatchSoon();
  }
}
