import { dirname } from "node:path";
import type { Answer, LoadPlan, Question } from "../../protocol/messages.ts";
import { ask } from "../inbox.ts";

/** The module, or the mere path, on whose behalf the parent is asked. */
export interface Importer {
  path: string;
  commonjs?: boolean;
}

type Kind = "import" | "require";

const ERRORS: Partial<Record<string, ErrorConstructor>> = { TypeError, SyntaxError, RangeError };
const answers = new Map<string, Answer>();

const jobAnswers = new Map<string, Answer>();

export const forgetJobAnswers = (): void => jobAnswers.clear();

export function codedError(name: string, code: string | undefined, message: string): Error {
  return Object.assign(new (ERRORS[name] ?? Error)(message), code && { code });
}

function remembered(key: string, question: Question): Answer {
  const answer = answers.get(key) ?? jobAnswers.get(key) ?? ask(question);
  if (answer.failure) throw codedError(answer.failure.name, answer.failure.code, answer.failure.message);
  // As in Node, a job never imports a file twice, but can require it afresh.
  if (!answer.volatile) answers.set(key, answer);
  else if ("kind" in question && question.kind === "import") jobAnswers.set(key, answer);
  return answer;
}

export function requestPlan(graph: number, specifier: string, from: Importer, kind: Kind, type?: string): LoadPlan {
  const key = [graph, kind, dirname(from.path), from.commonjs, type, specifier].join("\0");
  return remembered(key, { ask: "load", kind, specifier, importer: from.path, type }).plan!;
}

export function requestLocation(graph: number, specifier: string, from: Importer, kind: Kind): string {
  const key = [graph, "resolve", kind, dirname(from.path), specifier].join("\0");
  return remembered(key, { ask: "resolve", kind, specifier, importer: from.path }).resolved!;
}

export function requestNamespace(module: number): LoadPlan {
  return remembered(String(module), { ask: "namespace", module }).plan!;
}
