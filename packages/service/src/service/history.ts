import type { GitChange } from "@tskeptic/core";
import { ChangeTracker, type Affected } from "../impact/change-tracker.ts";
import type { Project } from "../project/project.ts";
import type { Run } from "../run/run.ts";
import { kindOfChange } from "./known-files.ts";
import { Standing } from "./standing.ts";

/** What a rerun starts from: the last time that every example was up to date, and the changes since. */
export class History {
  readonly standing: Standing = new Standing();
  readonly tracker: ChangeTracker = new ChangeTracker();
  readonly #changes = new Map<string, GitChange>();
  /** The documents that were selected then. Unset until the first run of all examples. */
  #selected: ReadonlySet<string> | undefined;

  get hasBegun(): boolean {
    return this.#selected !== undefined;
  }

  get changedPaths(): string[] {
    return [...this.#changes.keys()];
  }

  /** Several changes to one file count as one, from its first state to its last. */
  noteChanges(changes: readonly GitChange[]): void {
    for (const change of changes) {
      const first = this.#changes.get(change.path) ?? change;
      const existed = first.kind !== "added";
      const exists = change.kind !== "deleted";
      if (exists || existed) this.#changes.set(change.path, { ...first, kind: kindOfChange(existed, exists) });
      else this.#changes.delete(change.path);
    }
  }

  /** `project` was loaded after the changes, and its pages have been placed. */
  affectedIn(project: Project, run: Run): Promise<Affected> {
    const moved = this.#cameOrWent(project);
    // A file that is created just after a report may have been taken for an edited one.
    const came = moved.filter(([, { kind }]) => kind === "added");
    return this.tracker.affectedBy(new Map([...moved, ...this.#changes, ...came]), project, run);
  }

  /** Called when a run has brought every example up to date. */
  async restart(project: Project, run: Run): Promise<void> {
    this.#changes.clear();
    this.#selected = new Set(project.selected.keys());
    await this.tracker.remember(project, run);
  }

  /** A document may come or go with no change to itself, as when git begins to track or to ignore it. */
  #cameOrWent({ selected, documents }: Project): [string, GitChange][] {
    const before = this.#selected ?? new Set();
    const came = [...selected.keys()].filter((path) => !before.has(path));
    const went = [...before].filter((path) => !selected.has(path));
    return [
      ...came.map((path): [string, GitChange] => [path, { path, kind: "added" }]),
      ...went.map((path): [string, GitChange] => [path, { path, kind: "deleted", oldText: documents.get(path).text }]),
    ];
  }
}
