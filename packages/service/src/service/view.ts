import { isDocumentPath, type Document, type GitChange } from "@tskeptic/core";
import type { Flags } from "../options/options.ts";
import { isPage } from "../project/placement.ts";
import { Project } from "../project/project.ts";
import { Run } from "../run/run.ts";
import type { RunSetup } from "../run/setup.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";

/**
 * The project under one set of flags. While only pages are edited, it keeps the workspace and the library's Programs.
 * After any other change it loads them anew.
 */
export class View {
  readonly #flags: Flags;
  readonly #documents: Map<string, Document>;
  readonly #editedPages = new Set<string>();
  /** Unset if it must be loaded anew. */
  #project: Project | undefined;
  #stages: StagesByPackage | undefined;
  /** Programs that are out of date. They live through one more run, in which the compiler reuses their parsed files. */
  readonly #retired: StagesByPackage[] = [];

  constructor(flags: Flags, documents: Map<string, Document>) {
    this.#flags = flags;
    this.#documents = documents;
  }

  noteChange({ path, kind }: GitChange): void {
    const isPageEdit = kind === "edited" && isDocumentPath(path) && isPage(path);
    if (isPageEdit && !this.#packs()) this.#editedPages.add(path);
    else this.unload();
  }

  unload(): void {
    if (this.#stages) this.#retired.push(this.#stages);
    this.#project = undefined;
    this.#stages = undefined;
  }

  /** The project as it is now. Without `paths`, it selects what the flags do. */
  async load(paths?: string[]): Promise<Project> {
    const edited = [...this.#editedPages];
    const isKept = this.#project !== undefined;
    this.#project ??= await Project.load(this.#flags, this.#documents);
    const project = isKept || paths ? this.#project.afterEdits(edited, paths ?? this.#flags.paths) : this.#project;
    this.#editedPages.clear();
    return project;
  }

  /** `project` is what `load` has just given. */
  createRun(project: Project, setup: RunSetup): Run {
    const run = new Run(project, { ...setup, stages: this.#stages });
    this.#stages = run.supply;
    return run;
  }

  /** Frees the Programs that are out of date. */
  async sweep(): Promise<void> {
    await Promise.all(this.#retired.splice(0).map((stages) => stages.dispose()));
  }

  /** Frees all Programs. */
  clear(): Promise<void> {
    this.unload();
    return this.sweep();
  }

  /** Any file may be part of a tarball. */
  #packs(): boolean {
    const project = this.#project;
    return project?.workspace.packages.some((pkg) => project.settingsOf(pkg).packed) ?? false;
  }
}
