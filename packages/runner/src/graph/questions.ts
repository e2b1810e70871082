import { pathToFileURL } from "node:url";
import type { Thrown } from "../job.ts";
import type { Question } from "../protocol.ts";
import { importUrl } from "../resolution/node.ts";
import { isLenient, isModule, type Graph, type Module } from "./graph.ts";
import { importFailure } from "./link.ts";
import { selectModule, type Selection } from "./plan.ts";

function resolveUrl(graph: Graph, specifier: string, importer: string): string | Thrown {
  const location = graph.locate(specifier, importer, "import");
  if ("path" in location) {
    const { path, suffix = "" } = location;
    return /^(?:node|data):/.test(path) ? path : pathToFileURL(path).href + suffix;
  }
  try {
    // `import.meta.resolve` does not mind a missing file.
    return importUrl(graph.disk, specifier, importer).href;
  } catch {
    return location;
  }
}

/** Answers a running job: with what to evaluate, where a specifier leads, or why it leads nowhere. */
export async function answer(
  graph: Graph,
  entry: Module,
  question: Question,
  whole: boolean,
): Promise<Selection | string | Thrown> {
  if (question.ask === "namespace") return selectModule(graph, graph.find(question.module)!, whole);
  const { specifier, importer, kind } = question;
  if (question.ask === "resolve") {
    if (kind === "import") return resolveUrl(graph, specifier, importer);
    const location = graph.locate(specifier, importer, kind);
    return "path" in location ? location.path : location;
  }
  const from = importer === entry.path ? entry : graph.find(importer);
  const lenient = from !== undefined && isLenient(from);
  const target = graph.resolve(specifier, importer, kind, lenient);
  if (!isModule(target)) return target;
  await target.loaded;
  const strict = kind === "import" && !lenient && target.source.format !== "broken";
  return (strict ? importFailure(target, question.type) : undefined) ?? selectModule(graph, target, whole);
}
