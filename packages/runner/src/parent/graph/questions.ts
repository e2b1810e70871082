import { pathToFileURL } from "node:url";
import type { Thrown } from "../../protocol/job.ts";
import type { Answer, Question } from "../../protocol/messages.ts";
import { importUrl } from "../resolve/node.ts";
import { isLenient, isModule, isVolatile, type Graph, type Kind, type Module } from "./graph.ts";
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

async function load(
  graph: Graph,
  specifier: string,
  importer: string,
  kind: Kind,
  lenient: boolean,
): Promise<Module | Thrown> {
  const target = graph.resolve(specifier, importer, kind, lenient);
  if (isModule(target)) await target.loaded;
  return target;
}

/** What to evaluate, where a specifier leads, or why it leads nowhere. */
export type Reply = Pick<Answer, "resolved" | "failure" | "volatile"> & { selection?: Selection };

const reply = (found: Selection | string | Thrown): Reply =>
  typeof found === "string" ? { resolved: found } : "steps" in found ? { selection: found } : { failure: found };

/** Answers a running job. */
export async function answer(graph: Graph, entry: Module, question: Question, whole: boolean): Promise<Reply> {
  if (question.ask === "namespace") return reply(await selectModule(graph, graph.find(question.module)!, whole));
  const { specifier, importer, kind } = question;
  if (question.ask === "resolve") {
    if (kind === "import") return reply(resolveUrl(graph, specifier, importer));
    const location = graph.locate(specifier, importer, kind);
    return reply("path" in location ? location.path : location);
  }
  const from = importer === entry.path ? entry : graph.find(importer);
  const lenient = from !== undefined && isLenient(from);
  let target = await load(graph, specifier, importer, kind, lenient);
  const volatile = isModule(target) && isVolatile(specifier, target);
  if (volatile && graph.dropIfStale(target as Module)) target = await load(graph, specifier, importer, kind, lenient);
  if (!isModule(target)) return reply(target);
  const strict = kind === "import" && !lenient && target.source.format !== "broken";
  const refusal = strict ? importFailure(target, question.type) : undefined;
  return { ...reply(refusal ?? (await selectModule(graph, target, whole))), volatile };
}
