// What each of Node's globals needs before a job in a context may have it.
import { builtin } from "../node.ts";
import { loadBuiltin, network, spentBy, timers } from "./builtins.ts";
import { intercept } from "./intercept.ts";
import { currentLease, type Lease } from "./lease.ts";
import { once } from "./once.ts";

/** The `undici` package configures `fetch`, as for a mock, through symbols on the global object. */
const shareDispatcher = once(() =>
  intercept(globalThis, ["fetch"], (call) => {
    const lease = currentLease();
    for (const key of Object.getOwnPropertySymbols(lease.realm.global)) {
      if (!key.description?.startsWith("undici.")) continue;
      Reflect.set(globalThis, key, Reflect.get(lease.realm.global, key));
      lease.reusable = false;
    }
    return call();
  }),
);

const PREPARATIONS: [names: RegExp, prepare: () => void][] = [
  [/^(?:fetch|WebSocket|EventSource)$/, network],
  [/^fetch$/, shareDispatcher],
  [/^(?:Abort|Event|Request)/, once(() => spentBy(AbortSignal, ["timeout"]))],
  [/^Message(?:Channel|Port)$/, once(() => spentBy(MessagePort.prototype, ["postMessage"]))],
  [/^(?:BroadcastChannel|PerformanceObserver|localStorage|sessionStorage)$/, () => (currentLease().reusable = false)],
];

export function loadGlobal(name: string, lease: Lease): unknown {
  if (name === "global") return lease.realm.global;
  if (name === "process" || name === "console") return loadBuiltin(name, lease);
  if (/^(?:set|clear)(?:Timeout|Interval|Immediate)$/.test(name)) {
    timers();
    return lease.lend(name, Reflect.get(builtin("node:timers"), name));
  }
  for (const [names, prepare] of PREPARATIONS) if (names.test(name)) prepare();
  return lease.lend(name, Reflect.get(globalThis, name));
}
