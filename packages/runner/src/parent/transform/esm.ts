import { isBuiltin } from "node:module";
import type { Program } from "acorn";
import { COMMONJS_VARIABLES, HANDLE } from "../../protocol/messages.ts";
import type { CompiledEsm } from "./compiled.ts";
import { applyEdits, blank, keywordEdits, type Edit } from "./edits.ts";
import { effectsOf } from "./effects.ts";
import { DEFAULT_VARIABLE, type ModuleInterface } from "./interface.ts";
import type { Reference, Survey } from "./survey.ts";

/** An import that can change, or be read too early, is held as its getter, so each use becomes a call. */
function callGetter(code: string, { node: { name, start, end }, role }: Reference): Edit {
  if (role === "shorthand") return { start, end, text: `${name}:${name}()` };
  if (role === "constructor") return { start, end, text: `(${name}())` };
  // V8 places the call of a call's result at its bracket, which must map back to the name.
  if (role === "callee" && code[end] === "(") return { start, end: end + 1, text: `${name}()(` };
  return { start, end, text: `${name}()` };
}

/** Code in a string cannot be rewritten, so it is given the values of the imports under their own names. */
function lendToEval(code: string, { call, visible }: Survey["evals"][number], held: Set<string>): Edit[] {
  const names = visible.filter((name) => held.has(name));
  if (names.length === 0) return [];
  const { start, end } = call.callee;
  const closing = blank(code, call.arguments[0]!.end, call.end, "");
  return [
    // It begins with a name, as `eval` does, in case the line before has no semicolon.
    { start, end, text: `Reflect.get([($code$,[${names.join()}])=>eval($code$)],0)` },
    { ...closing, text: `${closing.text},[${names.map((name) => `${name}()`).join()}])` },
  ];
}

/** For each import of which nothing but members are ever read, those members. */
function membersRead({ imports }: ModuleInterface, { references, evals }: Survey): Map<string, Set<string>> {
  const members = new Map(evals.length > 0 ? [] : [...imports.keys()].map((local) => [local, new Set<string>()]));
  for (const { node, member } of references) {
    if (member === undefined) members.delete(node.name);
    else members.get(node.name)?.add(member);
  }
  return members;
}

/** Compiles an ES module to a generator. `hybrid` gives it the variables of CommonJS too. */
export function compileEsm(
  code: string,
  program: Program,
  shape: ModuleInterface,
  found: Survey,
  hybrid: boolean,
): CompiledEsm {
  const { requests, imports, exports, stars } = shape;
  const { references, evals, keywords, dynamicImports, awaits } = found;
  const held = new Set<string>();
  for (const [local, { name, request }] of imports) {
    if (name !== undefined && !isBuiltin(requests[request]!.specifier)) held.add(local);
  }
  const edits = [...shape.edits, ...keywordEdits(keywords), ...evals.flatMap((call) => lendToEval(code, call, held))];
  for (const reference of references) {
    // An assignment is left to fail as one to a constant.
    if (held.has(reference.node.name) && reference.role !== "write") edits.push(callGetter(code, reference));
  }

  const variables = [...new Set([...exports.values()].filter((local) => typeof local === "string"))];
  const constants = [...imports.keys()].map(
    (local, index) => `const ${local}=${HANDLE}.imports[${index}]${held.has(local) ? "" : "()"};`,
  );
  // Brackets round the generator have V8 compile it at once, and not skim it first.
  const heading =
    `(function(${HANDLE},${hybrid ? COMMONJS_VARIABLES.join() : ""}){"use strict";return(${awaits ? "async " : ""}function*(){` +
    `${constants.join("")}${HANDLE}.getters=[${variables.map((name) => `()=>${name}`).join()}];` +
    `${shape.renamesDefault ? `${HANDLE}.nameDefault(${DEFAULT_VARIABLE});` : ""}yield;`;
  const members = membersRead(shape, found);
  const isUsed = (name: string): boolean =>
    references.some(({ node }) => node.name === name) || evals.some(({ visible }) => visible.includes(name));

  return {
    format: "module",
    code,
    script: `${heading}\n${applyEdits(code, edits)}\n})})`,
    edits,
    async: awaits,
    keywords,
    dynamicImports,
    requests,
    imports: [...imports].map(([local, imported]) => ({
      ...imported,
      members: members.get(local) && [...members.get(local)!],
    })),
    exports,
    stars,
    variables,
    effects: effectsOf(program),
    held: [...held],
    freeVariables: hybrid ? COMMONJS_VARIABLES.filter((name) => !imports.has(name) && isUsed(name)) : [],
  };
}

/** V8 and `assert` quote the code that failed. This takes the calls of getters back out of such a quotation. */
export function restoreQuotation(message: string, { held }: CompiledEsm): string {
  if (
    !/^The expression evaluated to a falsy value| is not (?:a function|a constructor|(?:async )?iterable)/.test(message)
  )
    return message;
  return message
    .replace(/(?<=new )\(([\w$]+\(\))\)/g, "$1")
    .replace(/(?<![\w$.])([\w$]+)\((?:\.\.\.)?\)/g, (call, name: string) => (held.includes(name) ? name : call));
}
