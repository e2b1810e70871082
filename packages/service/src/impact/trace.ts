import type { Package, Parsers } from "@tskeptic/core";
import type { Project } from "../project/project.ts";
import type { Changes } from "./changes.ts";
import { DependencyGraph } from "./dependency-graph.ts";
import { ImportFinder } from "./import-finder.ts";
import { PackageDocs } from "./package-docs.ts";

/** A project's documents, and all that their examples may import. It holds through edits, until a file comes or goes. */
export class Trace {
  readonly graph: DependencyGraph = new DependencyGraph((path) => this.project.documents.get(path));
  project: Project;
  readonly #parsers: Parsers;
  /** By the package's folder, since each load of a project has Package objects of its own. */
  readonly #docs = new Map<string, PackageDocs>();

  constructor(project: Project, parsers: Parsers) {
    this.project = project;
    this.#parsers = parsers;
  }

  get docs(): PackageDocs[] {
    return [...this.#docs.values()];
  }

  /** Reads what has changed, and what is not in it yet. */
  async update(project: Project, packages: Iterable<Package>, changes: Changes): Promise<void> {
    this.project = project;
    for (const path of changes.keys()) this.graph.update(path);
    for (const pkg of packages) {
      const docs = this.#docs.get(pkg.directory) ?? (await this.#start(pkg));
      this.#docs.set(pkg.directory, docs);
      const selected = [...project.selected.keys()].filter((path) => project.packagesOf(path).includes(pkg));
      await docs.update(project, [...project.documentsOf(pkg), ...selected], changes);
    }
  }

  #start(pkg: Package): Promise<PackageDocs> {
    const { project } = this;
    return PackageDocs.trace(
      { pkg, project, parsers: this.#parsers, finder: new ImportFinder(pkg, project.workspace) },
      this.graph,
    );
  }
}
