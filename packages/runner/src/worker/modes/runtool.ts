// Under a `runtool`, the job is a program on disk, which the runtime's own loader runs. There is no context and no
// loader of ours, so the list of set-ups does not apply.
import { ENTRY_BEGIN_KEY, type PreloadSettings } from "../../protocol/messages.ts";
import { Outbox } from "../ipc/outbox.ts";
import { startHeartbeat } from "../job/heartbeat.ts";
import { RunningJob } from "../job/running-job.ts";
import { STACK_DEPTH, toThrown } from "../job/thrown.ts";
import { openChannel } from "../setups/channel.ts";
import { setClock } from "../setups/clock.ts";
import { seedRandom } from "../setups/random.ts";
import { countDrawsInMainRealm } from "../setups/draws.ts";
import { dedicateProcessTo } from "./own-process.ts";

/** A written program has no module ids. Any `failedModule` will do to mark a failure as one of loading. */
const UNKNOWN_CULPRIT = 0;

interface WrittenProgram {
  load(): Promise<unknown>;
  /** Whether its imports have been evaluated, and its entry's own code has begun. */
  hasBegun(): boolean;
}

function setUpGlobals(job: RunningJob): void {
  if (job.options.clock) setClock(job.options.clock, globalThis);
  if (job.options.random) seedRandom(job.options.random, globalThis);
  if (!job.options.channel) return;
  openChannel(job, globalThis);
  countDrawsInMainRealm(job);
}

function runInNode(job: RunningJob, program: WrittenProgram): Promise<void> {
  dedicateProcessTo(job);
  setUpGlobals(job);
  job.start();
  startHeartbeat(job.outbox);
  return program.load().then(
    () => job.onEntryFinished(),
    (error: unknown) => job.onEntryFailed(error, program.hasBegun() ? undefined : UNKNOWN_CULPRIT),
  );
}

/** Other runtimes end a program in their own ways, so only an uncaught error is reported. */
async function runInOtherRuntime(job: RunningJob, program: WrittenProgram): Promise<void> {
  const startedAt = performance.now();
  const fail = (error: unknown): void => {
    const ending = { kind: "thrown", thrown: toThrown(error), ...(!program.hasBegun() && { loading: true }) } as const;
    job.outbox.send({ type: "end", ending, duration: performance.now() - startedAt });
    process.exit(1);
  };
  for (const event of ["uncaughtException", "unhandledRejection"]) {
    process.on(event, (error) => {
      const jobHandlesIt = process.listenerCount(event) !== 1;
      if (!jobHandlesIt) fail(error);
    });
  }
  setUpGlobals(job);
  job.outbox.send({ type: "start" });
  await program.load().catch(fail);
}

/** Runs a written program under whichever runtime this is. `load` imports it. */
export async function supervise(settings: PreloadSettings, load: () => Promise<unknown>): Promise<void> {
  process.argv[1] = settings.path;
  Error.stackTraceLimit = STACK_DEPTH;
  let begun = false;
  const begin = (): void => {
    begun = true;
  };
  Object.defineProperty(globalThis, Symbol.for(ENTRY_BEGIN_KEY), { value: begin });

  const job = new RunningJob(settings, new Outbox(settings.marker));
  const program = { load, hasBegun: () => begun };
  const isNode = !("Deno" in globalThis || "Bun" in globalThis);
  return isNode ? runInNode(job, program) : runInOtherRuntime(job, program);
}
