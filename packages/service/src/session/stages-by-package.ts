import {
  chooseCompiler,
  environmentOf,
  getOrCreate,
  PackageStages,
  tsconfigFault,
  type Cache,
  type CompilerChoice,
  type Package,
  type Parsers,
  type StageOptions,
  type Tarball,
} from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { Services } from "./services.ts";

/** What the stages of all packages share in one run. */
export interface SharedResources {
  project: Project;
  services: Services;
  cache: Cache;
  parsers: Parsers;
  signal: AbortSignal;
  /** The verdicts will be recorded as a baseline. */
  records: boolean;
}

/** Sets up each package's stages once in a run, under its own tsconfig, settings and compiler. */
export class StagesByPackage {
  readonly #shared: SharedResources;
  readonly #stages = new Map<Package, Promise<PackageStages>>();
  readonly #choices = new Map<Package, CompilerChoice>();
  /** The latest stages of each package that an earlier run has tested. */
  readonly #inherited: ReadonlyMap<Package, Promise<PackageStages>>;

  /** It takes over the Programs of `earlier`, which is given only if nothing but pages has changed since. */
  constructor(shared: SharedResources, earlier?: StagesByPackage) {
    this.#shared = shared;
    this.#inherited = earlier ? earlier.#latest() : new Map();
  }

  of(pkg: Package): Promise<PackageStages> {
    return getOrCreate(this.#stages, pkg, () => this.#create(pkg));
  }

  /** Why a member's tsconfig cannot be read. That fails the member alone, whereas the root's ends the run. */
  faultOf(pkg: Package): string | undefined {
    const { workspace, flags } = this.#shared.project;
    return pkg === workspace.root || flags.tsconfig ? undefined : tsconfigFault(pkg, workspace);
  }

  /** The stages that have started. Any that failed to has been told of by its run, if the package has examples. */
  async started(): Promise<PackageStages[]> {
    const settled = await Promise.allSettled(this.#latest().values());
    return settled.filter((stages) => stages.status === "fulfilled").map(({ value }) => value);
  }

  /** Has the compiler begin on the library, if the cache holds nothing for the package. Returns whether it did. */
  async warmCompiler(pkg: Package, documents: readonly string[]): Promise<boolean> {
    const stages = await this.of(pkg);
    stages.library.expect(documents.flatMap((path) => stages.prelude.filesFor(path)));
    if (!stages.isCold) return false;
    await stageOptions(pkg, this.#choiceFor(pkg), this.#shared).compiler();
    // It is not waited for. If it fails, so does the first question that is put to the compiler.
    void Promise.allSettled([stages.library.warm()]);
    return true;
  }

  /** The distinct compilers that were chosen for these packages. */
  compilersOf(packages: Iterable<Package>): Pick<CompilerChoice, "name" | "version">[] {
    const choices = [...packages].flatMap((pkg) => this.#choices.get(pkg) ?? []);
    return [...new Map(choices.map(({ name, version }) => [name + version, { name, version }])).values()];
  }

  /** Lets the compiler drop the Programs. */
  async dispose(): Promise<void> {
    const started = await this.started();
    await Promise.all(started.map((stages) => stages.dispose()));
  }

  #latest(): Map<Package, Promise<PackageStages>> {
    return new Map([...this.#inherited, ...this.#stages]);
  }

  #choiceFor(pkg: Package): CompilerChoice {
    const { project } = this.#shared;
    const { compiler = "native" } = project.settingsOf(pkg);
    return getOrCreate(this.#choices, pkg, () => chooseCompiler(compiler, pkg, project.workspace.disk));
  }

  #install(pkg: Package): Promise<Map<Package, Tarball>> {
    const { project, services } = this.#shared;
    const packer = services.packer(project.workspace);
    // The programs that are written out import from the scratch folder.
    if (project.flags.persist) packer.keep();
    const texts = project.documentsOf(pkg).map((path) => project.documents.get(path).text);
    return packer.install(pkg, texts);
  }

  async #create(pkg: Package): Promise<PackageStages> {
    const { project } = this.#shared;
    const { packed } = project.settingsOf(pkg);
    const install = (): Promise<Map<Package, Tarball>> => this.#install(pkg);
    const earlier = await this.#inherited.get(pkg);
    const environment = earlier?.environment ?? (await environmentOf(pkg, project.workspace, { packed, install }));
    return new PackageStages(environment, { ...stageOptions(pkg, this.#choiceFor(pkg), this.#shared), earlier });
  }
}

/** It is no method, since its functions would then keep this run's stages alive, and through those each earlier run's. */
function stageOptions(pkg: Package, choice: CompilerChoice, shared: SharedResources): StageOptions {
  const { project, services, cache, parsers, signal, records } = shared;
  return {
    choice,
    compiler: () => services.compiler(choice, project.workspace.root.directory),
    parsers,
    cache,
    documents: () => project.documentsOf(pkg).map((path) => project.documents.get(path)),
    noRun: project.settingsOf(pkg).noRun,
    findsUncheckedCalls: records,
    signal,
  };
}
