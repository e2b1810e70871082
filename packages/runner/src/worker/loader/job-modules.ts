import type { LoadPlan, ModuleRecord } from "../../protocol/messages.ts";
import type { Realm } from "../realm/realm.ts";
import type { ModuleInstance } from "./instance.ts";
import type { ModuleStore } from "./module-store.ts";
import type { ModuleRequests } from "./requests.ts";

/** What the parts of the loader need of the whole, since running one module can load others. */
export interface JobModules {
  readonly realm: Realm;
  readonly modules: ModuleStore;
  readonly requests: ModuleRequests;
  readonly entry: ModuleRecord;
  /** The entry's imports have loaded, and its own code has begun. */
  readonly entryBegun: boolean;
  /** What `import.meta` has besides Node's properties, in modules outside node_modules. */
  readonly extraMeta: Record<string, unknown>;
  /** See `RunningJob.touched`. */
  readonly touched: Set<string>;
  /** The first module to have failed. */
  failedModule: number | undefined;
  /** Returns nothing for a module that has not been linked. */
  instance(id: number): Readonly<ModuleInstance> | undefined;
  linkedInstance(id: number): Readonly<ModuleInstance>;
  /** A module's namespace object. `marked` adds the `__esModule` by which `require`'s callers know an ES module. */
  namespace(id: number, lenient: boolean, marked?: boolean): object;
  builtin(specifier: string): unknown;
  /** Evaluates those of a plan's modules that have not been yet. Returns a promise if the root has to wait. */
  evaluate(plan: LoadPlan): Promise<unknown> | undefined;
  /** Has the parent start the job again in a process of its own, unless it has one. */
  requireOwnProcess(): void;
}
