import { JobHolder } from "../base/job-holder.ts";
import { createReflectionPatches, type ReflectionPatches } from "../realm/reflection.ts";
import type { IsolatedJob } from "./isolated-job.ts";
import type { BuiltinPatch } from "./module-patches.ts";
import { Snapshot } from "./snapshot.ts";

/** What outlasts the jobs in a process that runs one after another, each in a context. */
export class SharedProcess<Job extends IsolatedJob> {
  readonly jobs = new JobHolder<Job>();
  readonly reflection: ReflectionPatches = createReflectionPatches(this.jobs);
  /** The environment variables that each job starts with. */
  readonly env: NodeJS.ProcessEnv;
  readonly #installed = new Set<BuiltinPatch>();
  readonly #snapshots = new Map<unknown, Snapshot>();

  constructor(env: NodeJS.ProcessEnv) {
    this.env = env;
  }

  /** Installs a patch, unless that has been done. */
  install(patch: BuiltinPatch): void {
    if (this.#installed.has(patch)) return;
    this.#installed.add(patch);
    patch(this.jobs);
  }

  /** The state of one of Node's objects as it was before the first job was given it. */
  snapshotOf(value: unknown): Snapshot {
    const snapshot = this.#snapshots.get(value) ?? new Snapshot(value);
    this.#snapshots.set(value, snapshot);
    return snapshot;
  }
}
