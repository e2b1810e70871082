import { loadBuiltin } from "./isolation/builtins.ts";
import { setEnvironment } from "./isolation/environment.ts";
import { loadGlobal } from "./isolation/globals.ts";
import { intercept } from "./isolation/intercept.ts";
import { Lease } from "./isolation/lease.ts";
import { stopTimers } from "./isolation/timers.ts";
import { allowNativeImport, recordOf, unstock } from "./loader/library.ts";
import { Loader } from "./loader/loader.ts";
import { forgetJobAnswers } from "./loader/requests.ts";
import { setNetwork, wasRefused } from "./network/guard.ts";
import type { JobOrder } from "../protocol/messages.ts";
import { mainRealm } from "./realm/realm.ts";
import { suspectsContext } from "./realm/suspicion.ts";
import { liveAlone } from "./alone.ts";
import { handBack, nextJob } from "./inbox.ts";
import { Life } from "./life.ts";
import { builtin } from "./node.ts";
import { startPulse } from "./pulse.ts";
import { post, quit, receive, setMarker } from "./wire.ts";

/** Contexts are freed late, and some never. A worker that has grown past this makes way for a new one. */
const MOST_BYTES = 320 * 2 ** 20;
/** Deep enough to reach the job's own code from far inside a library. */
const STACK_DEPTH = 100;

const { setImmediate } = globalThis;
const { getActiveResourcesInfo, memoryUsage } = process;

let currentLoader: Loader;

let weighedAt = 0;

/** Asked at most every 50 ms, since it costs a tenth of a small job. */
function hasGrown(): boolean {
  if (Date.now() - weighedAt < 50) return false;
  weighedAt = Date.now();
  return memoryUsage.rss() > MOST_BYTES;
}

function enter(job: JobOrder, loader: Loader, life: Life): void {
  currentLoader = loader;
  const run = (): void =>
    loader.main(
      job.plan,
      () => (life.evaluating = false),
      (error, culprit) => life.reject(error, culprit),
    );
  try {
    process.chdir(job.cwd);
  } catch (error) {
    return life.reject(error, job.plan.root);
  }
  const entry = recordOf(job.plan.root);
  process.argv = [process.execPath, entry.path];
  loader.realm.global.Error.stackTraceLimit = STACK_DEPTH;
  // Node evaluates an ES module within a microtask, which puts its promises ahead of its `nextTick`s.
  if (entry.format === "module") void Promise.resolve().then(run);
  else run();
}

function runInContext(job: JobOrder): void {
  setNetwork(job.network);
  const lease = new Lease(loadGlobal, job.channel, () => life.ended);
  const life: Life = new Life({
    explain: (ending) => {
      if (wasRefused()) return { suspect: "network" };
      return ending.kind === "thrown" && suspectsContext(ending.thrown, lease) ? { suspect: "context" } : {};
    },
    halt: () => {
      stopTimers();
      return lease.reusable && getActiveResourcesInfo().length === 0;
    },
    reusable: () => lease.reusable,
    release: () => {
      stopPulse();
      if (!lease.end() || hasGrown()) quit();
      unstock(job.plan.root);
      forgetJobAnswers();
      post({ type: "done" });
      setImmediate(serve);
    },
  });
  const stopPulse = startPulse(() => (life.ended ? quit() : handBack()));
  enter(job, new Loader(job, lease.realm, (name) => loadBuiltin(name, lease)), life);
}

function serve(): void {
  const job = nextJob();
  if (!job.standalone) return runInContext(job);
  allowNativeImport();
  const loader = new Loader(job, mainRealm(), (name) => builtin(name));
  enter(job, loader, liveAlone(job.network, job.channel));
}

export function main(): void {
  const setup = receive();
  if (setup.type !== "setup") throw new Error("a worker's first order must be its setup");
  setMarker(setup.marker);
  setEnvironment(setup.env);
  process.execArgv = [];
  intercept(process, ["getBuiltinModule"], (call, [name]) =>
    builtin("node:module").isBuiltin(name as string) ? currentLoader.builtin(name as string) : call(),
  );
  delete process.mainModule;
  Error.stackTraceLimit = STACK_DEPTH;
  post({ type: "ready" });
  setImmediate(serve);
}
