import { CompilerError, type GitChange } from "@tskeptic/core";
import type { Flags } from "../options/options.ts";
import type { Project } from "../project/project.ts";
import type { Run } from "../run/run.ts";
import type { Services } from "../session/services.ts";
import { Inputs, INSTALLED_FILE } from "./inputs.ts";
import { isListing, KnownFiles } from "./known-files.ts";
import { View } from "./view.ts";

/** `diagnose` runs nothing and writes nothing, and a document need have no example. */
const CHECK_ONLY: Flags = {
  noRun: true,
  passWithNoTests: true,
  fix: false,
  dryRun: false,
  update: false,
  accept: false,
  updateBaseline: false,
  changed: false,
  persist: undefined,
};

/** What a service keeps from call to call, and keeps true to the files: their texts, the project and its Programs. */
export class Workbench {
  readonly files: KnownFiles = new KnownFiles();
  readonly forChecking: View;
  readonly forRunning: View;
  /** An editor's questions go to the native compiler and to the source, whatever the settings choose for verdicts. */
  readonly forAssisting: View;
  readonly #views: readonly View[];
  readonly #services: Services;
  readonly #inputs = new Inputs();
  /** A file under an unsaved text has been written since the last `refresh`. */
  #isSaved = false;

  constructor(flags: Flags, services: Services) {
    this.#services = services;
    this.forChecking = this.viewUnder({ ...flags, ...CHECK_ONLY });
    this.forRunning = this.viewUnder(flags);
    this.forAssisting = this.viewUnder({ ...flags, ...CHECK_ONLY, compiler: "native", packed: false });
    this.#views = [this.forChecking, this.forRunning, this.forAssisting];
  }

  viewUnder(flags: Flags): View {
    return new View(flags, this.files.documents);
  }

  /** Has `refresh` look at a path that may be unknown. */
  note(path: string): void {
    this.files.note(path);
    this.#isSaved ||= this.files.documents.get(path)?.unsaved === true;
  }

  /** Finds what has changed since the last call, and drops what that has put out of date. */
  refresh(): GitChange[] {
    // A tarball is made of the files as they are saved, which an unsaved text hides from all else.
    for (const view of this.#views) if (this.#isSaved && view.packs) view.unload();
    this.#isSaved = false;
    return this.files.refresh().filter((change) => {
      const { path } = change;
      // These two only tell that some other file may have come or gone.
      const isHint = this.#inputs.isGitFile(path) || (isListing(path) && !INSTALLED_FILE.test(path));
      this.#inputs.forget(path);
      for (const view of this.#views) view.noteChange(change);
      return !isHint;
    });
  }

  /** Notes what a run depended on, so that `refresh` can tell when that changes. */
  async track(view: View, project: Project, { supply }: Run): Promise<void> {
    await view.sweep();
    this.files.track(this.#inputs.of(project, await supply.started(), this.#services));
  }

  /** After an error, the next call starts afresh. */
  async recoverFrom(error: unknown): Promise<void> {
    for (const view of this.#views) view.unload();
    if (error instanceof CompilerError) await this.#services.stopCompilers();
  }

  /** Frees all Programs. */
  async clear(): Promise<void> {
    await Promise.all(this.#views.map((view) => view.clear()));
  }
}
