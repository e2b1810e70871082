import type { Project } from "../project/project.ts";
import type { Run } from "../run/run.ts";
import type { RunSetup } from "../run/setup.ts";
import type { View } from "./view.ts";
import type { Workbench } from "./workbench.ts";

/** An answer is forgotten once it has gone unused for between one and two times this many turns. */
const TURNS_TO_KEEP = 40;

/** The project as it is now, with a Run that has not begun. The Run has the parsers and each package's stages. */
export interface Opened {
  project: Project;
  run: Run;
}

/** What a call that only checks works with. Such calls follow each keystroke, so it keeps their answers for a while. */
export class Desk {
  readonly #workbench: Workbench;
  #setupFor: ((project: Project) => RunSetup) | undefined;
  #opened: (Opened & { view: View }) | undefined;
  #turns = 0;

  constructor(workbench: Workbench) {
    this.#workbench = workbench;
  }

  /** Does one turn's work, and notes what it depended on. */
  async lend<T>(work: (desk: Desk) => Promise<T>, setupFor: (project: Project) => RunSetup): Promise<T> {
    this.#setupFor = setupFor;
    try {
      const result = await work(this);
      if (this.#opened) await this.#putAway(this.#opened);
      return result;
    } finally {
      this.#opened = undefined;
    }
  }

  /** Opens the project as the command would check it. Without `paths`, it selects every document. */
  open(paths?: string[], setup?: Pick<RunSetup, "fixes">): Promise<Opened> {
    return this.#open(this.#workbench.forChecking, paths, setup);
  }

  /** What `open` has just given, but with stages that can assist an editor. */
  async toAssist(opened: Opened): Promise<Opened> {
    const { forChecking, forAssisting } = this.#workbench;
    const differs = forChecking.hasSetting(({ compiler, packed }) => compiler === "project" || packed);
    return differs ? this.#open(forAssisting, opened.project.flags.paths) : opened;
  }

  /** Has the next `open` look at the disk anew. Only that finds the documents that nobody has told of. */
  reload(): void {
    this.#workbench.forChecking.unload();
    this.#workbench.forAssisting.unload();
  }

  /** What a Run of this turn is given. */
  setupFor(project: Project): RunSetup {
    if (!this.#setupFor) throw new Error("The desk has not been lent.");
    return this.#setupFor(project);
  }

  async #open(view: View, paths: string[] | undefined, setup?: Partial<RunSetup>): Promise<Opened> {
    const project = await view.load(paths);
    const run = view.createRun(project, { ...this.setupFor(project), ...setup, keepsAnswers: true });
    this.#opened = { view, project, run };
    await project.placePages(run.parsers);
    return { project, run };
  }

  async #putAway({ view, project, run }: Opened & { view: View }): Promise<void> {
    await this.#workbench.track(view, project, run);
    if (++this.#turns % TURNS_TO_KEEP !== 0) return;
    run.parsers.memo.dropUnused();
    for (const stages of await run.supply.started()) stages.dropUnused();
  }
}
