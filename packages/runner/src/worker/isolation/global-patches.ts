// What each of Node's globals needs before a job in a context may have it.
import { intercept } from "../base/intercept.ts";
import { retireOnCall } from "./isolated-job.ts";
import { patchNetwork, patchTimers, type BuiltinNeeds, type BuiltinPatch } from "./module-patches.ts";

export const TIMER_GLOBAL = /^(?:set|clear)(?:Timeout|Interval|Immediate)$/;

/** These keep state where no snapshot can see it. */
const STATEFUL_GLOBAL = /^(?:BroadcastChannel|PerformanceObserver|localStorage|sessionStorage)$/;

/** The `undici` package configures `fetch`, as for a mock, through symbols on the global object. */
const shareUndiciSettings: BuiltinPatch = (jobs) => {
  intercept(globalThis, ["fetch"], (call) => {
    const job = jobs.current;
    for (const key of Object.getOwnPropertySymbols(job.realm.global)) {
      if (!key.description?.startsWith("undici.")) continue;
      Reflect.set(globalThis, key, Reflect.get(job.realm.global, key));
      job.reusable = false;
    }
    return call();
  });
};

const PATCHES: { names: RegExp; patch: BuiltinPatch }[] = [
  { names: TIMER_GLOBAL, patch: patchTimers },
  { names: /^(?:fetch|WebSocket|EventSource)$/, patch: patchNetwork },
  { names: /^fetch$/, patch: shareUndiciSettings },
  { names: /^(?:Abort|Event|Request)/, patch: (jobs) => retireOnCall(jobs, AbortSignal, ["timeout"]) },
  { names: /^Message(?:Channel|Port)$/, patch: (jobs) => retireOnCall(jobs, MessagePort.prototype, ["postMessage"]) },
];

export function needsOfGlobal(name: string): BuiltinNeeds {
  const patches = PATCHES.filter(({ names }) => names.test(name)).map(({ patch }) => patch);
  return { patches, reusable: !STATEFUL_GLOBAL.test(name) };
}
