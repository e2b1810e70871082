import { resolve } from "node:path";
import {
  chooseCompiler,
  environmentOf,
  PackageStages,
  type Cache,
  type CompilerChoice,
  type Package,
  type Parsers,
} from "@tskeptic/core";
import type { Options } from "../options/options.ts";
import type { Project } from "../project/project.ts";
import type { Services } from "./services.ts";

export interface Supplies {
  project: Project;
  options: Options;
  services: Services;
  cache: Cache;
  parsers: Parsers;
  signal: AbortSignal;
}

/** Sets up each package's stages once in a run, under its own tsconfig, settings and compiler. */
export class StagesByPackage {
  readonly #supplies: Supplies;
  readonly #stages = new Map<Package, Promise<PackageStages>>();
  readonly #choices = new Map<Package, CompilerChoice>();

  constructor(supplies: Supplies) {
    this.#supplies = supplies;
  }

  of(pkg: Package): Promise<PackageStages> {
    if (!this.#stages.has(pkg)) this.#stages.set(pkg, this.#create(pkg));
    return this.#stages.get(pkg)!;
  }

  existing(pkg: Package): Promise<PackageStages> | undefined {
    return this.#stages.get(pkg);
  }

  /** Sets the compiler going on the library and the standard declarations, unless the cache may spare it. */
  async warm(pkg: Package, documents: readonly string[]): Promise<"started" | "spared"> {
    const stages = await this.of(pkg);
    stages.library.expect(documents.flatMap((path) => stages.prelude.filesFor(path)));
    if (!stages.isCold) return "spared";
    await this.#supplies.services.compiler(this.#choices.get(pkg)!, this.#supplies.project.workspace.root.directory);
    // Whatever goes wrong is met again by the first question that is put to it.
    stages.library.warm().catch(() => {});
    return "started";
  }

  compilersOf(packages: Iterable<Package>): Pick<CompilerChoice, "name" | "version">[] {
    const choices = [...packages].flatMap((pkg) => this.#choices.get(pkg) ?? []);
    return [...new Map(choices.map(({ name, version }) => [name + version, { name, version }])).values()];
  }

  /** Lets the compiler drop this run's Programs. */
  async dispose(): Promise<void> {
    await Promise.allSettled([...this.#stages.values()].map(async (stages) => (await stages).dispose()));
  }

  async #create(pkg: Package): Promise<PackageStages> {
    const { project, options, services, cache, parsers, signal } = this.#supplies;
    const { workspace, documents, cwd } = project;
    const { compiler = "native", packed, noRun } = project.settingsOf(pkg);
    const choice = chooseCompiler(compiler, pkg, workspace.disk);
    this.#choices.set(pkg, choice);
    const environment = await environmentOf(pkg, workspace, {
      packed,
      tsconfig: options.tsconfig && resolve(cwd, options.tsconfig),
    });
    const documentTexts = (): string[] => project.documentsOf(pkg).map((path) => documents.get(path).text);
    return new PackageStages(environment, {
      choice,
      compiler: () => services.compiler(choice, workspace.root.directory),
      parsers,
      cache,
      documentTexts,
      noRun,
      signal,
    });
  }
}
