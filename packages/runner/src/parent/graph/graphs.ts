import { basename } from "node:path";
import type { ModuleHost } from "../../protocol/job.ts";
import { Graph } from "./graph.ts";

const NO_HOST = {};

/** Each host's graph. Hosts are held weakly, so a graph catches up with `forget` when it is next used. */
export class Graphs {
  #byHost = new WeakMap<object, { graph: Graph; heard: number }>();
  #forgotten: (readonly string[])[] = [];

  of(host: ModuleHost | undefined): Graph {
    const heard = this.#forgotten.length;
    const known = this.#byHost.get(host ?? NO_HOST);
    if (known?.heard === heard) return known.graph;
    const graph = known?.graph.without(this.#forgotten.slice(known.heard).flat()) ?? new Graph(host);
    this.#byHost.set(host ?? NO_HOST, { graph, heard });
    return graph;
  }

  forget(paths: readonly string[] | undefined): void {
    // A package.json decides the format of the files below it.
    if (paths && !paths.some((path) => basename(path) === "package.json")) this.#forgotten.push([...paths]);
    else {
      this.#byHost = new WeakMap();
      this.#forgotten = [];
    }
  }
}
