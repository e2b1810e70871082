import { Script } from "node:vm";
import type { ContextSetup, WorkerJob } from "./setup.ts";

const META_PREFIX = "import.meta.";

/** Sets `a.b.c` on `root`, and makes the objects on the way that are missing. */
function assignPath(root: object, path: string, value: unknown, job: WorkerJob): void {
  const keys = path.split(".");
  const last = keys.pop() ?? path;
  let holder = root as Record<string, unknown>;
  for (const key of keys) {
    holder[key] ??= job.realm.createObject();
    holder = holder[key] as Record<string, unknown>;
  }
  // Assignment fails on a property that has only a getter, and `process.env` takes nothing but assignment.
  if (!Reflect.set(holder, last, value)) Object.defineProperty(holder, last, { value, configurable: true });
}

/** Gives build-time constants their values. As in Vite's development server, they become globals. */
export const defineSetup: ContextSetup = {
  apply(job) {
    const define = job.options.setups?.define;
    if (!define) return {};
    return {
      beforeEntry() {
        for (const [name, expression] of Object.entries(define)) {
          const value = job.realm.run(new Script(`(${expression}\n)`, { filename: `define ${name}` }));
          const root = name.startsWith(META_PREFIX) ? job.loader.extraMeta : job.realm.global;
          assignPath(root, name.replace(META_PREFIX, ""), value, job);
        }
        return undefined;
      },
    };
  },
};
