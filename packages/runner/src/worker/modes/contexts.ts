import type { JobMessage } from "../../protocol/messages.ts";
import { tryForeignCode } from "../base/try-foreign.ts";
import { mayBeContextFault } from "../isolation/context-faults.ts";
import { ContextJob } from "../isolation/context-job.ts";
import { WorkerMemory } from "../isolation/memory.ts";
import { SharedProcess } from "../isolation/shared-process.ts";
import { watchSharedMembers } from "../isolation/touches.ts";
import { startHeartbeat } from "../job/heartbeat.ts";
import { routeProcessEvents } from "../job/process-events.ts";
import { replaceStdio } from "../job/stdio.ts";
import { redirectGetBuiltinModule } from "../loader/get-builtin-module.ts";
import type { LoaderServices } from "../loader/loader.ts";
import { CONTEXT_SETUPS } from "../setups/list.ts";
import { applySetups, type SetupHooks } from "../setups/setup.ts";
import { runEntry } from "./entry.ts";

// These are taken now, since a job may replace them.
const { setImmediate } = globalThis;
const openHandles = process.getActiveResourcesInfo.bind(process);

/** Undoes the set-ups, and returns whether the process is then as it was before the job. */
function restoreProcess(job: ContextJob, setups: Required<SetupHooks>): boolean {
  if (!job.reusable) return false;
  // Both steps touch objects that the job may have frozen, or given accessors of its own.
  return tryForeignCode(() => {
    setups.undo();
    return job.leftBuiltinsUnchanged();
  }, false);
}

/** Runs one job after another, each in a fresh context, until one leaves the process unfit for the next. */
export class ContextWorker {
  readonly #services: LoaderServices;
  readonly #shared: SharedProcess<ContextJob>;
  readonly #memory = new WorkerMemory();

  /** Patches the process, so there can be only one. `env` is what each job's environment starts as. */
  constructor(services: LoaderServices, env: NodeJS.ProcessEnv) {
    this.#services = services;
    this.#shared = new SharedProcess(env);
    const { jobs } = this.#shared;
    redirectGetBuiltinModule(jobs);
    replaceStdio(jobs);
    routeProcessEvents(jobs);
    watchSharedMembers(jobs);
  }

  /** Starts this job. When it is over, the worker takes the next from its inbox. */
  run(message: JobMessage): void {
    if (message.standalone) throw new Error("a standalone job must be its worker's first");
    const { inbox, outbox } = this.#services;
    const job = new ContextJob(message, this.#services, this.#shared);
    this.#shared.jobs.current = job;
    const setups = applySetups(CONTEXT_SETUPS, job);

    job.start({
      isReusable: () => job.reusable,
      mayBeContextFault: (thrown) => mayBeContextFault(thrown, job),
      trace: () => ({ touched: [...job.touched], requests: [...job.loader.requests.asked.values()] }),
      halt: () => {
        setups.halt();
        return job.reusable && openHandles().length === 0;
      },
      release: () => {
        stopHeartbeat();
        if (!restoreProcess(job, setups) || !this.#memory.reclaim()) outbox.quit();
        this.#moveOnFrom(job);
      },
    });
    let hadEnded = false;
    const stopHeartbeat = startHeartbeat(outbox, {
      beforeEach: () => {
        // Something that the job left behind has kept the event loop turning since the last heartbeat.
        if (hadEnded) outbox.quit();
        hadEnded = job.ended;
      },
      // Those that are queued behind it are better run elsewhere.
      onSlow: () => inbox.handBackJobs(),
    });
    runEntry(job, setups);
  }

  #moveOnFrom(job: ContextJob): void {
    const { inbox, outbox, modules } = this.#services;
    modules.remove(job.options.plan.root);
    outbox.queue({ type: "done" });
    setImmediate(() => this.run(inbox.nextJob()));
  }
}
