import type { RunningScriptOptions, Script } from "node:vm";
import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { Realm } from "./realm.ts";

/** Makes what `node:vm` calls "this context" the job's context, and not the host. Call it once. */
export function bridgeVm(jobs: JobHolder<{ readonly realm: Realm }>): void {
  const vm = builtin("node:vm");
  intercept(vm.Script.prototype, ["runInThisContext"], (_call, [options], script) =>
    (script as Script).runInContext(jobs.current.realm.global, options as RunningScriptOptions),
  );
  intercept(vm, ["compileFunction"], (call, [code, parameters, options]) =>
    call([code, parameters, { parsingContext: jobs.current.realm.global, ...(options as object) }]),
  );
}
