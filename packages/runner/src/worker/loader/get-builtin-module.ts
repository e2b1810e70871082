import { builtin } from "../base/builtin.ts";
import { intercept } from "../base/intercept.ts";
import type { JobHolder } from "../base/job-holder.ts";
import type { Loader } from "./loader.ts";

/** Has `process.getBuiltinModule` give the current job what its `import` would. Call it once. */
export function redirectGetBuiltinModule(jobs: JobHolder<{ readonly loader: Loader }>): void {
  intercept(process, ["getBuiltinModule"], (call, [name]) => {
    const isBuiltin = typeof name === "string" && builtin("node:module").isBuiltin(name);
    return isBuiltin ? jobs.current.loader.builtin(name) : call();
  });
}
