import {
  isDocumentPath,
  isTypeScriptSource,
  SOURCE_FILE,
  type Package,
  type Parsers,
  type Resolver,
} from "@tskeptic/core";
import {
  DependencyGraph,
  fingerprintOf,
  impactOf,
  tracingEnvironment,
  type Project,
  type Rerun,
  type Run,
} from "@tskeptic/service";
import { AliasUses } from "./alias-uses.ts";
import type { FileChanges } from "./file-watcher.ts";
import { findRedirections } from "./redirections.ts";
import { isAffected, traceImports, type TestedExample } from "./tested-example.ts";
import { affectsReading, editOf, secondReadingOf } from "./second-reading.ts";

const IMPORTABLE_FILE = /\.([cm]?[jt]sx?|json)$/;

interface RerunPlan {
  /** Unset if nothing needs to run. */
  rerun?: Rerun | undefined;
  /**
   * The files whose compiled code the workers must drop; unset, all of them. The importers of a changed file are among
   * them, since the compiler inlines constants.
   */
  outdated?: string[];
  /** The changed modules of which only the users are rerun. The plan holds only if these are valid JavaScript. */
  narrowed?: string[];
}

/**
 * Remembers what each example depended on when it was tested, and decides which examples a change can affect.
 * Each cycle asks for a plan, runs it, and then calls `recordDependencies`.
 */
export class RerunPlanner {
  /** By fingerprint. */
  readonly #tested = new Map<string, TestedExample>();
  /** The files of global declarations, which every example sees without importing them. */
  readonly #ambientFiles = new Set<string>();
  #graph = new DependencyGraph();
  /** Unset until the first run has been recorded. */
  #aliasUses: AliasUses | undefined;

  /** How many examples failed when they were last tested. */
  get failingCount(): number {
    return [...this.#tested.values()].filter(({ failed }) => failed).length;
  }

  /** Whether an example imports or includes a file. */
  isImported(path: string): boolean {
    const includes = ({ candidate }: TestedExample): boolean =>
      candidate.extraction.includedFiles?.includes(path) ?? false;
    return this.#graph.has(path) || [...this.#tested.values()].some(includes);
  }

  /** Forgets the earlier runs, and plans to test every example. */
  planFullRun(): RerunPlan {
    this.#tested.clear();
    this.#ambientFiles.clear();
    this.#aliasUses = undefined;
    this.#graph = new DependencyGraph();
    return { rerun: this.#createRerun(undefined, new Set()) };
  }

  /** Plans to test the examples that are new, edited or affected. `project` was loaded after the changes. */
  async planAfter(changes: FileChanges, project: Project, parsers: Parsers): Promise<RerunPlan> {
    const graph = this.#graph;
    const changed = new Set(changes.keys());
    const dataFiles = [...changed].filter((path) => !SOURCE_FILE.test(path));
    // A module that comes or goes may change what any specifier means, and may be the one that a failing example missed.
    const resolutionChanged = [...changes].some(([path, kind]) => kind !== "change" && IMPORTABLE_FILE.test(path));
    const redirected = resolutionChanged ? await findRedirections(this.#tested.values(), graph, project) : undefined;
    const sources = [...changed, ...graph.readersOf(dataFiles.filter((path) => !isDocumentPath(path)))];
    const oldTextOf = (path: string): string | undefined => graph.get(path)?.text;
    const impact = await impactOf(sources, redirected?.files ?? [], { graph, project, parsers, oldTextOf });
    const affectsGlobals = [...this.#ambientFiles].some((path) => impact.files.has(path));
    if (impact.affectsEverything || affectsGlobals) return this.planFullRun();

    const changedDocuments = [...changed].filter(isDocumentPath);
    for (const name of this.#aliasUses?.update(changedDocuments, project) ?? []) impact.addedOrRemovedExports.add(name);
    const edits = changedDocuments.map((path) => editOf(path, graph, project));
    const isNarrowed = (path: string): boolean => graph.has(path) && typeof impact.files.get(path) === "object";
    const narrowed = [...changed].filter(isTypeScriptSource).filter(isNarrowed);
    const affected = new Set<string>();
    const documents = new Set(changed);
    // A document is read again when what it includes changes. The fingerprints then tell which examples did.
    for (const { candidate } of this.#tested.values()) {
      if (candidate.extraction.includedFiles?.some((path) => changed.has(path))) documents.add(candidate.path);
    }
    for (const [fingerprint, tested] of this.#tested) {
      const mayResolveOtherwise = redirected && (tested.failed || redirected.examples.has(tested));
      const mayReadOtherwise = edits.some((edit) => affectsReading(tested.secondReading, edit));
      if (!mayResolveOtherwise && !mayReadOtherwise && !isAffected(tested, { changed, dataFiles, impact })) continue;
      affected.add(fingerprint);
      documents.add(tested.candidate.path);
    }
    if (resolutionChanged) this.#forgetImports();
    else for (const path of changed) graph.delete(path);

    const current = await fingerprintsIn(documents, project, parsers);
    this.#forgetRemovedExamples(documents, current);
    const needsRun = [...current].some((fingerprint) => affected.has(fingerprint) || !this.#tested.has(fingerprint));
    return {
      rerun: needsRun ? this.#createRerun(documents, affected) : undefined,
      outdated: [...changed, ...impact.files.keys()],
      narrowed,
    };
  }

  /**
   * Traces what the newly tested examples import, and reads the `changed` files into the graph again. It is slow, so
   * it is called after the report. `run` is unset if the plan needed none.
   */
  async recordDependencies(project: Project, run: Run | undefined, changed: readonly string[]): Promise<void> {
    if (!this.#aliasUses) {
      this.#aliasUses = new AliasUses();
      this.#aliasUses.update(project.selected.keys(), project);
    }
    const resolvers = new Map<string, Resolver>();
    for (const tested of this.#tested.values()) {
      // The example's own Package object may belong to an earlier load of the project.
      const { directory } = tested.candidate.pkg;
      const resolver =
        resolvers.get(directory) ?? (await this.#preparePackage(project.workspace.ownerOf(directory), project, run));
      resolvers.set(directory, resolver);
      if (tested.unit) tested.imports ??= traceImports(tested.unit, this.#graph, resolver);
    }

    const [firstResolver] = resolvers.values();
    if (!firstResolver) return;
    const stillImported = changed.filter((path) => this.#hasImporter(path));
    this.#graph.add(stillImported, firstResolver);
  }

  /** Warms a package's compiler for the next run, records its ambient files, and gives its resolver. */
  async #preparePackage(pkg: Package, project: Project, run: Run | undefined): Promise<Resolver> {
    const stages = await run?.supply.existing(pkg);
    // If the cache answered the whole run, the compiler has not loaded the library yet.
    await stages?.library.warm();
    const { resolver, ambient } = stages?.environment ?? (await tracingEnvironment(pkg, project));
    this.#graph.add(ambient, resolver);
    for (const path of ambient) this.#ambientFiles.add(path);
    return resolver;
  }

  #hasImporter(path: string): boolean {
    if (this.#graph.importersOf(path).length > 0) return true;
    return [...this.#tested.values()].some(({ imports }) => imports?.some(({ file }) => file === path));
  }

  #forgetImports(): void {
    this.#graph = new DependencyGraph();
    for (const tested of this.#tested.values()) tested.imports = undefined;
  }

  /** `current` holds the fingerprints that are now in `documents`. An edited example counts as removed and added. */
  #forgetRemovedExamples(documents: ReadonlySet<string>, current: ReadonlySet<string>): void {
    for (const [fingerprint, { candidate }] of this.#tested) {
      if (documents.has(candidate.path) && !current.has(fingerprint)) this.#tested.delete(fingerprint);
    }
  }

  /** Of the examples in `documents`, the run tests the new and the `affected`. Without `documents`, it tests all. */
  #createRerun(documents: ReadonlySet<string> | undefined, affected: ReadonlySet<string>): Rerun {
    const testedBefore = new Set(this.#tested.keys());
    return {
      documents,
      wanted: (candidate) => {
        if (!documents) return true;
        const fingerprint = fingerprintOf(candidate);
        return !testedBefore.has(fingerprint) || affected.has(fingerprint);
      },
      tested: (candidate, unit, verdict, failed) => {
        this.#tested.set(fingerprintOf(candidate), {
          candidate,
          unit,
          failed,
          threwSyntaxError: verdict.findings.some(({ thrown }) => thrown?.name === "SyntaxError"),
          secondReading: secondReadingOf(candidate, verdict),
        });
      },
    };
  }
}

/** The fingerprints of the examples that are now in those of `paths` that the project selects. */
async function fingerprintsIn(paths: Iterable<string>, project: Project, parsers: Parsers): Promise<Set<string>> {
  const fingerprints = new Set<string>();
  for (const path of paths) {
    if (!project.selected.has(path)) continue;
    const extraction = await parsers.extract(project.documents.get(path), project.workspace);
    for (const example of extraction.examples) fingerprints.add(fingerprintOf({ path, extraction, example }));
  }
  return fingerprints;
}
