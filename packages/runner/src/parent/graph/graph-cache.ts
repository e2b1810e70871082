import { basename } from "node:path";
import type { ModuleHost } from "../../protocol/job.ts";
import { ModuleGraph } from "./graph.ts";

/** The key for jobs that have no host. */
const NO_HOST = {};

interface CachedGraph {
  graph: ModuleGraph;
  /** How many calls of `forget` have been applied to it. */
  applied: number;
}

/** Each host's graph. Hosts are held weakly and cannot be listed, so `forget` is applied when a graph is next used. */
export class GraphCache {
  #byHost = new WeakMap<object, CachedGraph>();
  /** The paths of each call of `forget`. */
  #forgotten: (readonly string[])[] = [];

  graphFor(host: ModuleHost | undefined): ModuleGraph {
    const key = host ?? NO_HOST;
    const cached = this.#byHost.get(key);
    if (cached?.applied === this.#forgotten.length) return cached.graph;
    const graph = cached ? cached.graph.without(this.#forgotten.slice(cached.applied).flat()) : new ModuleGraph(host);
    this.#byHost.set(key, { graph, applied: this.#forgotten.length });
    return graph;
  }

  /** With no `paths`, it drops everything. So it does for a package.json, which decides the format of other files. */
  forget(paths?: readonly string[]): void {
    if (!paths || paths.some((path) => basename(path) === "package.json")) {
      this.#byHost = new WeakMap();
      this.#forgotten = [];
    } else {
      this.#forgotten.push([...paths]);
    }
  }
}
