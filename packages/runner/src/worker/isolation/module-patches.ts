// What each of Node's built-in modules needs before a job in a context may have it.
import { builtin } from "../base/builtin.ts";
import type { JobHolder } from "../base/job-holder.ts";
import { reportDetachedChildren } from "../job/detached-children.ts";
import { guardNetwork } from "../network/guard.ts";
import { bridgeAssert, bridgeUtil } from "../realm/comparisons.ts";
import { bridgeVm } from "../realm/vm.ts";
import { retireOnCall, type IsolatedJob } from "./isolated-job.ts";
import { trackTimers } from "./timers.ts";
import { touchOnCall, watchFunctionsOf } from "./touches.ts";

/** A change to Node's built-ins that is made at most once in a process, when a job first needs it. */
export type BuiltinPatch = (jobs: JobHolder<IsolatedJob>) => void;

export const patchTimers: BuiltinPatch = (jobs) => {
  trackTimers(jobs);
  // The clock decides where a delay falls among a job's other events. An immediate only waits for its turn.
  for (const module of [builtin("node:timers"), builtin("node:timers/promises")]) {
    touchOnCall(jobs, "timers", module, ["setTimeout", "setInterval"]);
  }
  const isUnref = (args: unknown[]): boolean => args.some((arg) => (arg as { ref?: unknown } | null)?.ref === false);
  retireOnCall(jobs, builtin("node:timers/promises"), ["setTimeout", "setInterval", "setImmediate"], isUnref);
};

export const patchNetwork: BuiltinPatch = (jobs) => {
  const net = builtin("node:net");
  retireOnCall(jobs, net.Socket.prototype, ["connect"]);
  retireOnCall(jobs, net.Server.prototype, ["listen"]);
  retireOnCall(jobs, net, ["setDefaultAutoSelectFamily", "setDefaultAutoSelectFamilyAttemptTimeout"]);
  // The guard goes in front, so a connection that it refuses costs no worker.
  guardNetwork(jobs);
};

const patchAsyncHooks: BuiltinPatch = (jobs) => {
  const asyncHooks = builtin("node:async_hooks");
  retireOnCall(jobs, asyncHooks, ["createHook"]);
  retireOnCall(jobs, asyncHooks.AsyncLocalStorage.prototype, ["run", "enterWith"]);
  watchFunctionsOf("async_hooks", jobs);
};

const patchChildProcess: BuiltinPatch = (jobs) => {
  reportDetachedChildren(jobs);
  const childProcess = builtin("node:child_process");
  retireOnCall(jobs, childProcess.ChildProcess.prototype, ["spawn"]);
  retireOnCall(jobs, childProcess, ["spawnSync", "execSync", "execFileSync"]);
};

const patchCrypto: BuiltinPatch = (jobs) => {
  retireOnCall(jobs, builtin("node:crypto"), ["setEngine", "setFips"]);
};

const patchFs: BuiltinPatch = (jobs) => {
  retireOnCall(jobs, builtin("node:fs"), ["watch", "watchFile"]);
  retireOnCall(jobs, builtin("node:fs/promises"), ["watch", "open"]);
};

const patchModule: BuiltinPatch = (jobs) => {
  retireOnCall(jobs, builtin("node:module"), ["register", "registerHooks", "enableCompileCache"]);
};

const patchOs: BuiltinPatch = (jobs) => {
  retireOnCall(jobs, builtin("node:os"), ["setPriority"]);
};

const patchProcess: BuiltinPatch = (jobs) => {
  // Node replaces this getter with its value when it is first read, which would look like a change by the job.
  Reflect.get(process, "allowedNodeEnvironmentFlags");
  const setters = Object.keys(process).filter((key) => /^(?:set[A-Za-z]+|initgroups|dlopen|binding)$/.test(key));
  retireOnCall(jobs, process, setters);
  retireOnCall(jobs, process, ["umask"], (args) => args.length > 0);
};

const patchUtil: BuiltinPatch = (jobs) => {
  bridgeUtil(jobs);
  watchFunctionsOf("util", jobs);
};

/** A snapshot sees all that a job can change in these. */
const NEED_NO_PATCH = new Set([
  ...["buffer", "constants", "events", "path", "path/posix", "path/win32", "punycode", "querystring", "readline"],
  ...["readline/promises", "stream", "stream/consumers", "stream/promises", "stream/web", "string_decoder"],
  ...["tty", "url", "util/types", "zlib"],
]);

const PATCHES = new Map<string, BuiltinPatch>([
  ["assert", bridgeAssert],
  ["assert/strict", bridgeAssert],
  ["async_hooks", patchAsyncHooks],
  ["child_process", patchChildProcess],
  ["crypto", patchCrypto],
  ["fs", patchFs],
  ["fs/promises", patchFs],
  ["http", patchNetwork],
  ["http2", patchNetwork],
  ["https", patchNetwork],
  ["module", patchModule],
  ["net", patchNetwork],
  ["os", patchOs],
  ["process", patchProcess],
  ["timers", patchTimers],
  ["timers/promises", patchTimers],
  ["tls", patchNetwork],
  ["util", patchUtil],
]);

/** What it takes to give a job a built-in module or a global. */
export interface BuiltinNeeds {
  patches: BuiltinPatch[];
  /** Whether the worker may go on to another job afterwards. */
  reusable: boolean;
}

/** `name` has no `node:` prefix. */
export function needsOfModule(name: string): BuiltinNeeds {
  if (NEED_NO_PATCH.has(name)) return { patches: [], reusable: true };
  const patch = PATCHES.get(name);
  if (patch) return { patches: [patch], reusable: true };
  // Any other module, such as one that Node adds later, may keep hidden state and may reach the network.
  return { patches: name === "vm" ? [patchNetwork, bridgeVm] : [patchNetwork], reusable: false };
}
