// What an error tells of why it was thrown, beyond its name and message.
import type { Thrown } from "../../protocol/job.ts";
import { LOAD_FACTS_KEY, type LoadFacts } from "../../protocol/messages.ts";

type Fields = Record<PropertyKey, unknown>;

const LOAD_FACTS = Symbol.for(LOAD_FACTS_KEY);
/** V8 gives the name nowhere but in its message. Node adds advice to it for the variables of CommonJS. */
const NOT_DEFINED = /^(\S+) is not defined(?:$| in ES module scope)/;
/** Node's own loader, which loads a DOM and serves a runtool, likewise names a missing module only in its message. */
const NOT_FOUND = /^Cannot find (?:module|package) '(?<specifier>.+?)'(?: imported from (?<importer>.+))?$/m;
/** A getter can make a chain of causes endless. */
const MAX_CAUSES = 100;

/** Has a loader's error carry these facts, wherever it is caught and thrown again. */
export function withLoadFacts<E>(error: E, facts: LoadFacts): E {
  return Object.defineProperty(error, LOAD_FACTS, { value: facts, configurable: true });
}

export function undefinedNameOf(thrown: unknown): string | undefined {
  const { name, message } = Object(thrown) as Fields;
  return name === "ReferenceError" && typeof message === "string" ? NOT_DEFINED.exec(message)?.[1] : undefined;
}

/** An error's `cause` and `errors`, and theirs. */
export function causesOf(error: unknown): Fields[] {
  const chain = new Set([Object(error) as Fields]);
  for (const { cause, errors } of chain) {
    if (chain.size > MAX_CAUSES) break;
    const inner = [cause, ...(Array.isArray(errors) ? (errors as unknown[]) : [])];
    for (const each of inner) if (typeof each === "object" && each) chain.add(each as Fields);
  }
  return [...chain].slice(1);
}

/** `new URL` refuses a relative URL on a page too, so only a refusal within undici, which is Node's `fetch`, counts. */
function invalidUrlIn(causes: readonly Fields[]): string | undefined {
  const refusal = causes.find(({ code, stack }) => code === "ERR_INVALID_URL" && String(stack).includes("undici"));
  return typeof refusal?.input === "string" ? refusal.input : undefined;
}

function factsOfNodeLoader({ code, message, requireStack }: Fields): LoadFacts {
  if (code !== "MODULE_NOT_FOUND" && code !== "ERR_MODULE_NOT_FOUND") return {};
  const [requirer] = Array.isArray(requireStack) ? (requireStack as unknown[]) : [];
  const { specifier, importer = requirer } = NOT_FOUND.exec(String(message))?.groups ?? {};
  return specifier && typeof importer === "string" ? { request: { specifier, importer } } : {};
}

/** `quotedCodes` are those of the errors that its message quotes. */
export function factsOf(thrown: unknown, quotedCodes: readonly string[]): Partial<Thrown> {
  const fields = Object(thrown) as Fields;
  const { path, syscall } = fields;
  const causes = causesOf(thrown);
  const codes = new Set([...causes.map(({ code }) => code).filter((code) => typeof code === "string"), ...quotedCodes]);
  const undefinedName = undefinedNameOf(thrown);
  const invalidUrl = invalidUrlIn(causes);
  return {
    ...(undefinedName !== undefined && { undefinedName }),
    ...(typeof syscall === "string" && typeof path === "string" && { path }),
    ...(codes.size > 0 && { causeCodes: [...codes] }),
    ...(invalidUrl !== undefined && { invalidUrl }),
    ...((fields[LOAD_FACTS] as LoadFacts | undefined) ?? factsOfNodeLoader(fields)),
  };
}
