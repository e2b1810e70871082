// What each of Node's built-ins needs before a job in a context may have it.
import { guardNetwork } from "../network/guard.ts";
import { bridgeAssert, bridgeUtil, bridgeVm } from "../realm/comparisons.ts";
import { reportDetachedChildren } from "../children.ts";
import { builtin } from "../node.ts";
import { intercept } from "./intercept.ts";
import { currentLease, type Lease } from "./lease.ts";
import { once } from "./once.ts";
import { trackTimers } from "./timers.ts";

/** Calls that leave state where no snapshot can see it, or a handle that may outlast the job. */
export function spentBy(holder: object, keys: string[], when: (args: unknown[]) => boolean = () => true): void {
  intercept(holder, keys, (call, args) => {
    if (when(args)) currentLease().reusable = false;
    return call();
  });
}

const assert = once(() => bridgeAssert(builtin("node:assert"), () => currentLease().seam));
export const timers = once(() => {
  trackTimers(builtin("node:timers"));
  const isUnref = (args: unknown[]): boolean => args.some((arg) => (arg as { ref?: unknown } | null)?.ref === false);
  spentBy(builtin("node:timers/promises"), ["setTimeout", "setInterval", "setImmediate"], isUnref);
});
const fs = once(() => {
  spentBy(builtin("node:fs"), ["watch", "watchFile"]);
  spentBy(builtin("node:fs/promises"), ["watch", "open"]);
});
export const network = once(() => {
  guardNetwork();
  const net = builtin("node:net");
  spentBy(net.Socket.prototype, ["connect"]);
  spentBy(net.Server.prototype, ["listen"]);
  spentBy(net, ["setDefaultAutoSelectFamily", "setDefaultAutoSelectFamilyAttemptTimeout"]);
});
const nothing = (): void => {};

/** The modules after whose use a worker can go on. Any other, as one that Node adds later, spends it. */
const MODULES: Record<string, (() => void) | undefined> = {
  ...Object.fromEntries(
    [
      ...["buffer", "constants", "events", "path", "path/posix", "path/win32", "punycode", "querystring", "readline"],
      ...["readline/promises", "stream", "stream/consumers", "stream/promises", "stream/web", "string_decoder"],
      ...["tty", "url", "util/types", "zlib"],
    ].map((name) => [name, nothing]),
  ),
  assert,
  "assert/strict": assert,
  async_hooks: once(() => {
    spentBy(builtin("node:async_hooks"), ["createHook"]);
    spentBy(builtin("node:async_hooks").AsyncLocalStorage.prototype, ["run", "enterWith"]);
  }),
  child_process: once(() => {
    reportDetachedChildren();
    spentBy(builtin("node:child_process").ChildProcess.prototype, ["spawn"]);
    spentBy(builtin("node:child_process"), ["spawnSync", "execSync", "execFileSync"]);
  }),
  crypto: once(() => spentBy(builtin("node:crypto"), ["setEngine", "setFips"])),
  fs,
  "fs/promises": fs,
  http: network,
  https: network,
  http2: network,
  module: once(() => spentBy(builtin("node:module"), ["register", "registerHooks", "enableCompileCache"])),
  net: network,
  tls: network,
  os: once(() => spentBy(builtin("node:os"), ["setPriority"])),
  process: once(() => {
    const setters = Object.keys(process).filter((key) => /^(?:set[A-Za-z]+|initgroups|dlopen|binding)$/.test(key));
    spentBy(process, setters);
    spentBy(process, ["umask"], (args) => args.length > 0);
  }),
  timers,
  "timers/promises": timers,
  util: once(() => bridgeUtil(builtin("node:util"), () => currentLease().seam)),
};

const bridgeVmOnce = once(() => bridgeVm(builtin("node:vm"), () => currentLease().realm.global));

export function loadBuiltin(specifier: string, lease: Lease): unknown {
  const name = specifier.replace(/^node:/, "");
  if (name === "console") return lease.console;
  const prepare = MODULES[name];
  if (prepare) prepare();
  else {
    lease.reusable = false;
    network();
    if (name === "vm") bridgeVmOnce();
  }
  return lease.lend(name, builtin(`node:${name}`));
}
