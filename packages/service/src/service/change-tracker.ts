import type { Parsers } from "@tskeptic/core";
import { scopeOf } from "../changed/changed.ts";
import type { Changes } from "../changed/changes.ts";
import { PackageDocs } from "../changed/package-docs.ts";
import { isConfiguration } from "../impact/configuration.ts";
import { DependencyGraph } from "../impact/dependency-graph.ts";
import type { Project } from "../project/project.ts";
import type { Scope } from "../project/scope.ts";
import type { StagesByPackage } from "../session/stages-by-package.ts";

interface TrackerTools {
  parsers: Parsers;
  supply: StagesByPackage;
}

/** The examples that some changes can affect. Without `documents`, they are all. */
export interface Affected extends Scope {
  /** Why all are affected. */
  everything?: string | undefined;
  /** The files whose compiled code the workers must drop; unset, all of them. */
  outdated?: string[] | undefined;
}

/** Answers "what can this change affect?" for a service, from one run to the next. */
export class ChangeTracker {
  #graph = new DependencyGraph();
  #project: Project | undefined;

  /** Reads all that examples may import. A file's old text is known after a change only if it was read before. */
  async remember(project: Project, { parsers }: TrackerTools): Promise<void> {
    const graph = new DependencyGraph();
    const packages = new Set([...project.selected.keys()].flatMap((path) => project.packagesOf(path)));
    for (const pkg of packages) await PackageDocs.trace(pkg, { project, parsers, graph });
    this.#graph = graph;
    this.#project = project;
  }

  /** `changes` are all those since `remember`, and `project` was loaded after them. */
  affectedBy(changes: Changes, project: Project, { parsers, supply }: TrackerTools): Promise<Affected> {
    return scopeOf(changes, project, parsers, supply);
  }

  /** Whether a file is imported or is configuration, and so is no example's output. */
  isInput(path: string): boolean {
    return this.#graph.has(path) || (this.#project !== undefined && isConfiguration(path, this.#project));
  }
}
