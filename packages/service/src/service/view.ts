import { getOrCreate, isDocumentPath, type Document, type GitChange, type Parsers } from "@tskeptic/core";
import type { Flags, Settings } from "../options/options.ts";
import { isPage } from "../project/placement.ts";
import { Project } from "../project/project.ts";
import { Run } from "../run/run.ts";
import type { RunSetup } from "../run/setup.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";
import { isEditWithinExample } from "./example-edit.ts";

/**
 * The project under one set of flags. While only pages are edited, it keeps the workspace and the library's Programs.
 * One that runs nothing keeps them through unsaved edits to the examples in doc comments too. After any other change it
 * loads them anew.
 */
export class View {
  readonly #flags: Flags;
  readonly #documents: Map<string, Document>;
  readonly #editedPages = new Set<string>();
  /** Each with the text that it had at the last `load`. */
  readonly #editedSources = new Map<string, string>();
  #parsers: Parsers | undefined;
  /** Unset if it must be loaded anew. */
  #project: Project | undefined;
  #stages: StagesByPackage | undefined;
  /** Programs that are out of date. They live through one more run, in which the compiler reuses their parsed files. */
  readonly #retired: StagesByPackage[] = [];

  constructor(flags: Flags, documents: Map<string, Document>) {
    this.#flags = flags;
    this.#documents = documents;
  }

  /** Any file may be part of a tarball. */
  get packs(): boolean {
    return this.hasSetting(({ packed }) => packed);
  }

  /** Whether any package has a setting, in the project as it was last loaded. */
  hasSetting(isSet: (settings: Settings) => boolean | undefined): boolean {
    const project = this.#project;
    return project?.workspace.packages.some((pkg) => isSet(project.settingsOf(pkg))) ?? false;
  }

  noteChange({ path, kind, oldText }: GitChange): void {
    const isUnsaved = this.#documents.get(path)?.unsaved === true;
    const isDocumentEdit = kind === "edited" && isDocumentPath(path) && (isUnsaved || !this.packs);
    if (isDocumentEdit && isPage(path)) this.#editedPages.add(path);
    else if (isDocumentEdit && isUnsaved && this.#flags.noRun && oldText !== undefined) {
      getOrCreate(this.#editedSources, path, () => oldText);
    } else this.unload();
  }

  unload(): void {
    if (this.#stages) this.#retired.push(this.#stages);
    this.#project = undefined;
    this.#stages = undefined;
  }

  /** The project as it is now. Without `paths`, it selects what the flags do. */
  async load(paths?: string[]): Promise<Project> {
    if (!(await this.#keepsLibrary())) this.unload();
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
    this.#parsers = run.parsers;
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

  /** Whether the source files that have been edited differ only within their examples. */
  async #keepsLibrary(): Promise<boolean> {
    const edits = [...this.#editedSources];
    this.#editedSources.clear();
    const project = this.#project;
    const supply = this.#stages;
    const parsers = this.#parsers;
    if (!project || !supply || !parsers) return edits.length === 0;
    const tools = { project, supply, parsers };
    const answers = await Promise.all(edits.map(([path, oldText]) => isEditWithinExample(path, oldText, tools)));
    return !answers.includes(false);
  }
}
