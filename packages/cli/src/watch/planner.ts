import { basename } from "node:path";
import { isDocumentPath, Resolver, type Package, type Parsers } from "@tskeptic/core";
import { BASELINE_NAME } from "../baseline/baseline-file.ts";
import type { Project } from "../project/project.ts";
import type { Rerun, Run } from "../run/run.ts";
import type { Change } from "./changes.ts";
import { Dependencies } from "./dependencies.ts";
import { fingerprintOf, isAffected, traceUses, type Entry } from "./history.ts";
import { impactOf } from "./impact.ts";

const CONFIGURATION =
  /^(?:package\.json|[jt]sconfig.*\.json|(?:jsr|deno)\.jsonc?|pnpm-.*\.yaml|package-lock\.json|yarn\.lock|\.gitignore)$/;

/** What some changes call for. */
export interface Plan {
  /** Unset if nothing needs to run. */
  rerun?: Rerun | undefined;
  /** The files whose code may differ, importers too, since constants are inlined; unset, any. */
  outdated?: string[];
}

/** Remembers what each example depended on, and decides which a change can affect. */
export class Planner {
  readonly #entries = new Map<string, Entry>();
  #dependencies = new Dependencies();
  #ambient = new Set<string>();

  /** How many examples failed when they last ran. */
  get failing(): number {
    return [...this.#entries.values()].filter(({ failed }) => failed).length;
  }

  isConfiguration(path: string, project: Project): boolean {
    return (
      CONFIGURATION.test(basename(path)) ||
      basename(path) === BASELINE_NAME ||
      (/\.jsonc?$/.test(path) && project.workspace.disk.seen.has(path))
    );
  }

  isImported(path: string): boolean {
    return this.#dependencies.modules.has(path);
  }

  everything(): Plan {
    this.#entries.clear();
    this.#dependencies = new Dependencies();
    return { rerun: this.#rerun(undefined, new Set()) };
  }

  /** `project` is as it is now. */
  async after(changes: ReadonlyMap<string, Change>, project: Project, parsers: Parsers): Promise<Plan> {
    const changed = new Set(changes.keys());
    const { modules } = this.#dependencies;
    const data = [...changed].filter((path) => !modules.has(path) && !isDocumentPath(path));
    const readers = [...modules].flatMap(([path, { text }]) =>
      data.some((file) => text.includes(basename(file))) ? path : [],
    );
    const impact = await impactOf([...changed, ...readers], this.#dependencies, project, parsers);
    if (impact.everything || [...this.#ambient].some((path) => impact.files.has(path))) return this.everything();

    // A file that comes or goes may be the one that a failing example missed, and may change what a specifier means.
    const moved = [...changes].some(([path, change]) => change !== "change" && /\.([cm]?[jt]sx?|json)$/.test(path));
    const stale = new Set<string>();
    for (const [key, entry] of this.#entries) {
      if (isAffected(entry, impact, changed, data) || (moved && entry.failed)) stale.add(key);
      if (moved) entry.uses = undefined;
    }
    if (moved) this.#dependencies = new Dependencies();
    for (const path of changed) modules.delete(path);

    const documents = new Set([...changed, ...[...stale].map((key) => this.#entries.get(key)!.candidate.path)]);
    const current = new Set<string>();
    for (const path of [...documents].filter((item) => project.selected.has(item))) {
      const extraction = await parsers.extract(project.documents.get(path));
      for (const example of extraction.examples) current.add(fingerprintOf({ path, extraction, example }));
    }
    for (const [key, { candidate }] of this.#entries)
      if (documents.has(candidate.path) && !current.has(key)) this.#entries.delete(key);
    const due = [...current].some((key) => stale.has(key) || !this.#entries.has(key));
    return { rerun: due ? this.#rerun(documents, stale) : undefined, outdated: [...changed, ...impact.files.keys()] };
  }

  /** Done while waiting for the next change. `changed` are the files to read again. */
  async learn(project: Project, run: Run | undefined, changed: Iterable<string>): Promise<void> {
    const resolvers = new Map<string, Resolver>();
    for (const entry of this.#entries.values()) {
      const { directory } = entry.candidate.pkg;
      if (!resolvers.has(directory))
        resolvers.set(directory, await this.#resolverFor(project.workspace.ownerOf(directory), project, run));
      traceUses(entry, this.#dependencies, resolvers.get(directory)!);
    }
    const [any] = resolvers.values();
    if (any)
      this.#dependencies.add(
        [...changed].filter((path) => this.#isReached(path)),
        any,
      );
  }

  #isReached(path: string): boolean {
    return (
      this.#dependencies.importersOf(path).length > 0 ||
      [...this.#entries.values()].some(({ uses }) => uses?.some(({ file }) => file === path))
    );
  }

  async #resolverFor(pkg: Package, project: Project, run: Run | undefined): Promise<Resolver> {
    const stages = await run?.supply.existing(pkg);
    // A run that the cache answered has left the compiler cold.
    await stages?.library.warm();
    const { resolver = new Resolver(pkg, project.workspace, undefined), ambient = [] } = stages?.environment ?? {};
    this.#dependencies.add(ambient, resolver);
    this.#ambient = new Set([...this.#ambient, ...ambient]);
    return resolver;
  }

  #rerun(documents: ReadonlySet<string> | undefined, stale: ReadonlySet<string>): Rerun {
    const known = new Set(this.#entries.keys());
    return {
      documents,
      wanted: (candidate) => !documents || !known.has(fingerprintOf(candidate)) || stale.has(fingerprintOf(candidate)),
      tested: (candidate, unit, failed) =>
        void this.#entries.set(fingerprintOf(candidate), { candidate, unit, failed }),
    };
  }
}
