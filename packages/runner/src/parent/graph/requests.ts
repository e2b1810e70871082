// Answers a running job's `import()`, `require`, `import.meta.resolve` and `require.resolve`.
import { ResolveError } from "@tskeptic/resolve";
import type { ModuleRequest, Thrown } from "../../protocol/job.ts";
import { failure, PLAIN_JAVASCRIPT_FILE, type Answer, type Question } from "../../protocol/messages.ts";
import { hasErrorCode } from "../base/errors.ts";
import { LoadError, toFailure } from "../resolve/load-error.ts";
import { isLocation } from "../resolve/node.ts";
import { digestOf, reachDigest } from "./digests.ts";
import type { ModuleGraph } from "./graph.ts";
import { importFailure } from "./link.ts";
import {
  isInlinedJson,
  isLenient,
  isModule,
  isSupplied,
  isVolatile,
  moduleUrl,
  type ImportTarget,
  type ModuleNode,
} from "./module-node.ts";
import { isPlan, planModule, type EvaluationPlan } from "./plan.ts";

/** The job that asks. */
interface Requester {
  graph: ModuleGraph;
  entry: ModuleNode;
}

/** What to evaluate, where a specifier leads, or why it leads nowhere. */
export type RequestResult = Pick<Answer, "resolved" | "failure" | "volatile" | "isInlined"> & { plan?: EvaluationPlan };

async function planResult({ graph }: Requester, module: ModuleNode): Promise<RequestResult> {
  const planned = await planModule(graph, module);
  return isPlan(planned) ? { plan: planned } : { failure: planned };
}

/** `import.meta.resolve` gives a URL even if there is no file at it. */
function resolveMissingFile(graph: ModuleGraph, request: ModuleRequest, notFound: Thrown): RequestResult {
  try {
    return { resolved: graph.files.resolver.importUrl(request.specifier, request.importer).href };
  } catch (error) {
    const hasNoUrl =
      error instanceof ResolveError || error instanceof LoadError || hasErrorCode(error, "ERR_INVALID_URL");
    if (!hasNoUrl) throw error;
    return { failure: notFound };
  }
}

function resolveSpecifier(graph: ModuleGraph, request: ModuleRequest): RequestResult {
  const { specifier, importer, kind } = request;
  const location = graph.locate(specifier, importer, kind);
  if (isLocation(location)) return { resolved: kind === "import" ? moduleUrl(location) : location.path };
  return kind === "import" ? resolveMissingFile(graph, request, location) : { failure: location };
}

async function loadTarget(graph: ModuleGraph, request: ModuleRequest, lenient: boolean): Promise<ImportTarget> {
  const target = graph.resolve(request.specifier, request.importer, request.kind, lenient);
  if (isModule(target)) await target.loaded;
  return target;
}

async function loadSpecifier(requester: Requester, request: ModuleRequest): Promise<RequestResult> {
  const { graph, entry } = requester;
  const importer = graph.atPath(request.importer, entry);
  const isCompiled = importer !== undefined && isSupplied(importer) && !PLAIN_JAVASCRIPT_FILE.test(importer.path);
  const lenient = isCompiled && isLenient(importer);

  const cached = await loadTarget(graph, request, lenient);
  if (!isModule(cached)) return { failure: cached };
  const volatile = isVolatile(request.specifier, cached);
  const wasStale = volatile && graph.dropIfStale(cached);
  const target = wasStale ? await loadTarget(graph, request, lenient) : cached;
  if (!isModule(target)) return { failure: target };

  if (request.kind === "require" && target.source.isWasm) {
    // Node reads it as JavaScript.
    return { failure: failure("SyntaxError", undefined, "Invalid or unexpected token"), volatile };
  }
  const isInlined = importer !== undefined && isInlinedJson(importer, target);
  const checksAttributes = request.kind === "import" && !lenient && !isInlined && target.source.format !== "broken";
  const refusal = checksAttributes ? importFailure(target, request.type) : undefined;
  if (refusal) return { failure: refusal, volatile };
  return { ...(await planResult(requester, target)), volatile, isInlined };
}

async function resultOf(requester: Requester, request: Question): Promise<RequestResult> {
  switch (request.ask) {
    case "namespace":
      return planResult(requester, requester.graph.byId(request.module));
    case "resolve":
      return resolveSpecifier(requester.graph, request);
    case "load":
      return loadSpecifier(requester, request);
  }
}

/** The worker blocks until it is answered, so any error is made an answer too, to be thrown in the job. */
export async function handleModuleRequest(
  requester: Requester,
  request: Question,
): Promise<RequestResult & Pick<Answer, "digest">> {
  const result = await resultOf(requester, request).catch((error: unknown): RequestResult => ({
    failure: toFailure(error),
  }));
  const { plan, ...rest } = result;
  return { ...result, digest: digestOf([rest, plan && (await reachDigest(requester.graph, plan.root))]) };
}
