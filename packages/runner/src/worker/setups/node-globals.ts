import type { JobHolder } from "../base/job-holder.ts";
import type { ContextJob } from "../isolation/context-job.ts";
import type { ContextSetup } from "./setup.ts";

const { defineProperty, defineProperties } = Object;

/** Node 20 adds these to its main realm alone. */
const ADDED_SYMBOLS = ["dispose", "asyncDispose"] as const;

/** Making the accessors takes time, so one set serves all the contexts of a process in turn. */
const accessorsByHolder = new WeakMap<JobHolder<ContextJob>, PropertyDescriptorMap>();

/** An accessor that becomes an ordinary property of the current job's global when it is first read or written. */
function lazyGlobal(jobs: JobHolder<ContextJob>, name: string, enumerable: boolean): PropertyDescriptor {
  const settle = (value: unknown): unknown => {
    defineProperty(jobs.current.realm.global, name, { value, enumerable, writable: true, configurable: true });
    return value;
  };
  return { get: () => settle(jobs.current.loadGlobal(name)), set: settle, enumerable, configurable: true };
}

function createAccessors(jobs: JobHolder<ContextJob>, bareGlobal: object): PropertyDescriptorMap {
  const accessors: PropertyDescriptorMap = {};
  // Asking for the descriptor of one of Node's own lazy globals would load it.
  const enumerableNames = Object.keys(globalThis);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    // V8 gives a context a console too, but one that prints nothing.
    const isFromNode = !(name in bareGlobal) || name === "console";
    if (isFromNode) accessors[name] = lazyGlobal(jobs, name, enumerableNames.includes(name));
  }
  accessors[Symbol.toStringTag] = { value: "global", configurable: true };
  return accessors;
}

/** Gives a context Node's globals. Each is loaded at its first use, since most jobs use few. */
export const nodeGlobalsSetup: ContextSetup = {
  apply(job) {
    if (job.kind !== "context") return {};
    const { global } = job.realm;
    const { jobs } = job.shared;
    const accessors = accessorsByHolder.get(jobs) ?? createAccessors(jobs, global);
    accessorsByHolder.set(jobs, accessors);
    defineProperties(global, accessors);
    for (const name of ADDED_SYMBOLS) {
      if (!(name in global.Symbol)) defineProperty(global.Symbol, name, { value: Symbol[name] });
    }
    return {};
  },
};
