import { dirname, extname } from "node:path";
import type { Thrown } from "../../protocol/job.ts";
import type { Answer, LoadPlan, Question, Trace } from "../../protocol/messages.ts";
import type { Inbox } from "../ipc/inbox.ts";
import { withLoadFacts } from "../job/thrown-facts.ts";
import { codedError } from "./coded-error.ts";

/** The module, or the mere path, on whose behalf the parent is asked. */
export interface Importer {
  path: string;
  commonjs?: boolean;
}

type RequestKind = "import" | "require";

/** All of an importer that an answer depends on. */
function kindOf({ path, commonjs }: Importer): unknown[] {
  return [dirname(path), extname(path), commonjs];
}

function planIn({ plan }: Answer): LoadPlan {
  if (!plan) throw new Error("the parent answered a request to load with no plan");
  return plan;
}

function errorOf({ name, code, message, request, path, unparsed }: Thrown): Error {
  return withLoadFacts(codedError(name, code, message), { request, path, unparsed });
}

/** Asks the parent for what one job loads as it runs, unless the answer is known. A failure is thrown at the job. */
export class ModuleRequests {
  /** Each request of the job's, whether or not the parent had to be asked. */
  readonly asked = new Map<string, Trace["requests"][number]>();
  readonly #graph: number;
  readonly #inbox: Inbox;
  readonly #workerAnswers: Map<string, Answer>;
  /** Answers about files that jobs may write, which the next job has to ask for again. */
  readonly #jobAnswers = new Map<string, Answer>();

  constructor(graph: number, inbox: Inbox, workerAnswers: Map<string, Answer>) {
    this.#graph = graph;
    this.#inbox = inbox;
    this.#workerAnswers = workerAnswers;
  }

  /** `type` is the import attribute of that name. */
  plan(specifier: string, from: Importer, kind: RequestKind, type?: string): LoadPlan & Pick<Answer, "isInlined"> {
    const key = [this.#graph, kind, ...kindOf(from), type, specifier].join("\0");
    const answer = this.#ask(key, { ask: "load", kind, specifier, importer: from.path, type });
    return answer.isInlined ? { ...planIn(answer), isInlined: true } : planIn(answer);
  }

  /** The plan for all of a module's namespace. */
  namespacePlan(module: number): LoadPlan {
    return planIn(this.#ask(String(module), { ask: "namespace", module }));
  }

  /** What `import.meta.resolve` or `require.resolve` returns. */
  location(specifier: string, from: Importer, kind: RequestKind): string {
    const key = [this.#graph, "resolve", kind, ...kindOf(from), specifier].join("\0");
    const { resolved } = this.#ask(key, { ask: "resolve", kind, specifier, importer: from.path });
    if (resolved === undefined) throw new Error("the parent answered a request to resolve with no location");
    return resolved;
  }

  #ask(key: string, question: Question): Answer {
    const answer = this.#workerAnswers.get(key) ?? this.#jobAnswers.get(key) ?? this.#inbox.ask(question);
    // A namespace is that of a module which the job could reach already.
    if (question.ask !== "namespace") this.asked.set(key + answer.digest, { request: question, answer: answer.digest });
    if (answer.failure) throw errorOf(answer.failure);
    // As in Node, a job never imports a file twice, but can require it afresh.
    const isImport = "kind" in question && question.kind === "import";
    if (!answer.volatile) this.#workerAnswers.set(key, answer);
    else if (isImport) this.#jobAnswers.set(key, answer);
    return answer;
  }
}
