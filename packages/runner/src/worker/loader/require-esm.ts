import type { EsmRecord, LoadPlan } from "../../protocol/messages.ts";
import { codedError } from "./coded-error.ts";
import type { JobModules } from "./job-modules.ts";

/** Evaluates an ES module, and returns what Node's `require` gives for it. */
export function requireEsm(loader: JobModules, record: EsmRecord, plan: LoadPlan): unknown {
  const { id, path, commonjs } = record;
  if (plan.async) {
    const message = `require() cannot be used on an ESM graph with top-level await: ${path}. Use import() instead.`;
    throw codedError("Error", "ERR_REQUIRE_ASYNC_MODULE", message);
  }
  if (loader.instance(id)?.state === "running" && !commonjs) {
    throw codedError("Error", "ERR_REQUIRE_CYCLE_MODULE", `Cannot require() ES Module ${path} in a cycle.`);
  }
  // The plan is not async, so there is no promise.
  void loader.evaluate(plan);

  const names = loader.modules.membersOf(id)?.map(([name]) => name);
  if (!names) throw new Error(`the worker was not sent the namespace of ${path}`);
  const { module } = loader.linkedInstance(id);
  if (module && names.length === 0) return module.exports;
  const needsEsModuleMark = (commonjs || names.includes("default")) && !names.includes("__esModule");
  const namespace = loader.namespace(id, false, needsEsModuleMark);
  return names.includes("module.exports") ? Reflect.get(namespace, "module.exports") : namespace;
}
