// `process` and the console are mostly harmless, and nearly every job has them. So only some of their members count as
// touches. `setups/touches.ts` has the rule for all other built-ins.
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { BuiltinPatch } from "./module-patches.ts";

/** These are the job's own, or are the same for as long as Node's executable is. */
const SELF_CONTAINED_IN_PROCESS = new Set<PropertyKey>([
  ...["nextTick", "stdout", "stderr", "exit", "exitCode", "argv", "execArgv", "getBuiltinModule"],
  ...["platform", "arch", "version", "versions", "release", "features", "execPath", Symbol.toStringTag],
  // Libraries look for these as they load. A call is noted among the draws.
  ...["hrtime", "uptime"],
]);

/** `process` as a job gets it. It adds each other member that the job reads to `touched`. */
export function watchedProcess(touched: Set<string>): NodeJS.Process {
  const note = (key: string | symbol): void => {
    const isOwnOrInherited = key in process && !(key in Object.prototype);
    if (isOwnOrInherited && !SELF_CONTAINED_IN_PROCESS.has(key)) touched.add(`process.${String(key)}`);
  };
  // Node's native accessors, such as `title`, take no other receiver than the real object.
  return new Proxy(process, {
    get(target, key): unknown {
      note(key);
      return Reflect.get(target, key);
    },
    set: (target, key, value) => Reflect.set(target, key, value),
    getOwnPropertyDescriptor(target, key) {
      note(key);
      return Reflect.getOwnPropertyDescriptor(target, key);
    },
  });
}

/** A console takes its methods from the prototype when it is made, so this goes before the first job's. */
export const watchConsoleTimers: BuiltinPatch = (jobs) => {
  intercept(builtin("node:console").Console.prototype, ["timeEnd", "timeLog"], (call) => {
    jobs.current.touched.add("clock");
    return call();
  });
};
