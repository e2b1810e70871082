import { isDeepStrictEqual } from "node:util";
import { getOrCreate, type Environment, type Package } from "@tskeptic/core";
import { DependencyGraph, tracingEnvironment, type Project } from "@tskeptic/service";
import { traceImports, type TestedExample } from "./tested-example.ts";

/** Those with an import that leads elsewhere than it did. */
export interface Redirections {
  files: string[];
  examples: Set<TestedExample>;
}

/** Resolves every import again. A file that comes or goes can change what one means, in a file that is as it was. */
export async function findRedirections(
  examples: Iterable<TestedExample>,
  graph: DependencyGraph,
  project: Project,
): Promise<Redirections> {
  const now = new DependencyGraph();
  const environments = new Map<Package, Promise<Environment>>();
  const redirected = new Set<TestedExample>();
  for (const tested of examples) {
    if (!tested.unit) continue;
    const pkg = project.workspace.ownerOf(tested.candidate.pkg.directory);
    const { resolver, ambient } = await getOrCreate(environments, pkg, () => tracingEnvironment(pkg, project));
    now.add(ambient, resolver);
    if (!isDeepStrictEqual(traceImports(tested.unit, now, resolver), tested.imports)) redirected.add(tested);
  }
  return { files: now.resolvedOtherwiseThan(graph), examples: redirected };
}
