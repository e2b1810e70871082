import { Script } from "node:vm";
import { tryForeignCode } from "../base/try-foreign.ts";
import type { ContextSetup, WorkerJob } from "./setup.ts";

const META_PREFIX = "import.meta.";
const ORDINARY = { writable: true, enumerable: true, configurable: true };

/** Sets `a.b.c` on `root`, and makes the objects on the way that are missing. */
function assignPath(root: object, path: string, evaluate: () => unknown, job: WorkerJob): void {
  const keys = path.split(".");
  const last = keys.pop() ?? path;
  let holder = root as Record<string, unknown>;
  for (const key of keys) {
    holder[key] ??= job.realm.createObject();
    holder = holder[key] as Record<string, unknown>;
  }
  const replace = (value: unknown): unknown => Object.defineProperty(holder, last, { value, ...ORDINARY });
  const evaluated = tryForeignCode(() => ({ value: evaluate() }), undefined);
  if (evaluated) {
    // Assignment fails on a property that has only a getter, and `process.env` takes nothing but assignment.
    if (!Reflect.set(holder, last, evaluated.value)) replace(evaluated.value);
  } else if (!(last in holder) && holder !== process.env) {
    // For a server, Vite writes the expression in at each use. So one such as `window` fails only the code that uses it.
    Object.defineProperty(holder, last, { get: evaluate, set: replace, configurable: true });
  }
}

/** Gives build-time constants their values. As in Vite's development server, they become globals. */
export const defineSetup: ContextSetup = {
  apply(job) {
    const define = job.options.setups?.define;
    if (!define) return {};
    return {
      beforeEntry() {
        for (const [name, expression] of Object.entries(define)) {
          const evaluate = (): unknown =>
            job.realm.run(new Script(`(${expression}\n)`, { filename: `define ${name}` }));
          const root = name.startsWith(META_PREFIX) ? job.loader.extraMeta : job.realm.global;
          assignPath(root, name.replace(META_PREFIX, ""), evaluate, job);
        }
        return undefined;
      },
    };
  },
};
