import { gitIgnoreInputs, isInPackScratch, Lookups, type PackageStages } from "@tskeptic/core";
import { baselinePath } from "../baseline/baseline-file.ts";
import type { Project } from "../project/project.ts";
import type { Services } from "../session/services.ts";

/** A file of an installed package, and not of a tool's cache, which an example may write each time that it runs. */
export const INSTALLED_FILE: RegExp = /[\\/]node_modules[\\/][^.]/;

/** Lists the paths that verdicts depend on, whether or not a file is there. */
export class Inputs {
  /** The installed modules whose imports have been followed. */
  readonly #followed = new Set<string>();
  #gitFiles: ReadonlySet<string> | undefined;

  /** Whether git reads a file to tell what it ignores. Most changes to one, such as a commit, change nothing for us. */
  isGitFile(path: string): boolean {
    return this.#gitFiles?.has(path) ?? false;
  }

  /** Called for each changed file, since it may lead to others now. */
  forget(path: string): void {
    this.#followed.delete(path);
    if (this.isGitFile(path)) this.#gitFiles = undefined;
  }

  /** Those of a run. It may leave out any that it has given before. */
  of(project: Project, started: readonly PackageStages[], services: Services): string[] {
    const { workspace } = project;
    const lookups = new Lookups(workspace.disk.fork());
    const loaded = started.flatMap(({ environment }) => [...services.host(environment.pkg).loaded]);
    for (const path of loaded.filter((item) => INSTALLED_FILE.test(item) && !this.#followed.has(item))) {
      this.#followed.add(path);
      lookups.add(path);
    }
    this.#gitFiles ??= new Set(gitIgnoreInputs(workspace.root.directory));
    const paths = [
      baselinePath(project),
      ...this.#gitFiles,
      ...workspace.disk.seen.keys(),
      ...started.flatMap((stages) => [...stages.inputs()]),
      ...loaded.filter((path) => INSTALLED_FILE.test(path) || !path.includes("node_modules")),
      ...lookups.paths,
    ];
    return paths.filter((path) => !isInPackScratch(path));
  }
}
