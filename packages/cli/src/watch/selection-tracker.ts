import { gitIgnoreInputs } from "@tskeptic/core";
import type { Project } from "@tskeptic/service";
import type { FileChanges } from "./file-watcher.ts";
import { PolledFiles } from "./polled-files.ts";

/** Notices the documents that come and go with no change to themselves, as when git begins to track or ignore them. */
export class SelectionTracker {
  /** The files that git's answer depends on. Most changes to them, such as a commit, change nothing for us. */
  readonly gitFiles = new PolledFiles();
  #selected: ReadonlySet<string> | undefined;

  /** Gives `changes` with those documents in place of git's files. `project` was loaded after the changes. */
  update(changes: FileChanges, { selected, workspace, loadedAt }: Project): FileChanges {
    const before = this.#selected;
    this.#selected = new Set(selected.keys());
    const edits = [...changes].filter(([path]) => !this.gitFiles.has(path));
    // Git's configuration may name another ignore file now.
    if (!before || edits.length < changes.size) {
      this.gitFiles.add(gitIgnoreInputs(workspace.root.directory), workspace, loadedAt);
    }
    if (!before) return new Map(edits);

    const cameOrWent = [...before, ...selected.keys()].filter((path) => before.has(path) !== selected.has(path));
    return new Map([...cameOrWent.map((path) => [path, "change"] as const), ...edits]);
  }
}
