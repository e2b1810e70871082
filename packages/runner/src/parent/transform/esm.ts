import { isBuiltin } from "node:module";
import { applyEdits, stepsOfLoading, type Edit } from "@tskeptic/code";
import type { Program } from "acorn";
import { COMMONJS_VARIABLES, MODULE_HANDLE } from "../../protocol/messages.ts";
import type { CodeAnalysis, DirectEval, IdentifierUse } from "./analysis.ts";
import type { CompiledEsm, Effects } from "./compiled.ts";
import { DEFAULT_VARIABLE, type ModuleInterface } from "./interface.ts";
import { blankOut, replaceImportKeywords } from "./edits.ts";

interface ParsedEsm {
  code: string;
  program: Program;
  moduleInterface: ModuleInterface;
  analysis: CodeAnalysis;
}

/**
 * The imports that must be read at each use, through a getter, since they can change or be read before they are set.
 * That is all but namespaces and the exports of built-ins.
 */
function liveImportsOf({ imports, requests }: ModuleInterface): Set<string> {
  const isFromBuiltin = requests.map(({ specifier }) => isBuiltin(specifier));
  const live = new Set<string>();
  for (const [local, { name, request }] of imports) {
    if (name !== undefined && !isFromBuiltin[request]) live.add(local);
  }
  return live;
}

/** Turns a use of a live import into a call of its getter. */
function callGetter(code: string, { node: { name, start, end }, role }: IdentifierUse): Edit {
  if (role === "shorthand") return { start, end, text: `${name}:${name}()` };
  if (role === "constructor") return { start, end, text: `(${name}())` };
  // V8 places the call of a call's result at its bracket, so the edit takes in the bracket to map it to the name.
  if (role === "callee" && code[end] === "(") return { start, end: end + 1, text: `${name}()(` };
  return { start, end, text: `${name}()` };
}

/** Code in a string cannot be rewritten, so `eval` is wrapped in a function whose parameters are the imports' values. */
function passImportsToEval(code: string, directEval: DirectEval, live: Set<string>): Edit[] {
  const { call, argumentEnd, visible } = directEval;
  const names = visible.filter((name) => live.has(name));
  if (names.length === 0) return [];
  // It begins with a name, as `eval` does. A bracket would continue a previous line that has no semicolon.
  const wrapper = `Reflect.get([($code$,[${names.join()}])=>eval($code$)],0)`;
  const values = names.map((name) => `${name}()`).join();
  const closing = blankOut(code, argumentEnd, call.end, "");
  return [
    { start: call.callee.start, end: call.callee.end, text: wrapper },
    { ...closing, text: `${closing.text},[${values}])` },
  ];
}

function editsOf({ code, moduleInterface, analysis }: ParsedEsm, live: Set<string>): Edit[] {
  // An assignment to an import is left as it is, to fail as an assignment to a constant.
  const liveReads = analysis.uses.filter(({ node, role }) => live.has(node.name) && role !== "write");
  return [
    ...moduleInterface.edits,
    ...replaceImportKeywords(analysis.keywords),
    ...analysis.evals.flatMap((directEval) => passImportsToEval(code, directEval, live)),
    ...liveReads.map((use) => callGetter(code, use)),
  ];
}

/** The imports, each with the members that are read from it if it is used in no other way. */
function importsWithMembers({ moduleInterface: { imports }, analysis }: ParsedEsm): CompiledEsm["imports"] {
  const membersByImport = new Map<string, Set<string>>();
  // An `eval` could use any import in any way.
  if (analysis.evals.length === 0) {
    for (const local of imports.keys()) membersByImport.set(local, new Set());
  }
  for (const { node, member } of analysis.uses) {
    if (member === undefined) membersByImport.delete(node.name);
    else membersByImport.get(node.name)?.add(member);
  }
  return [...imports].map(([local, imported]) => {
    const members = membersByImport.get(local);
    return { ...imported, members: members && [...members] };
  });
}

function commonJsVariablesUsed({ moduleInterface, analysis }: ParsedEsm): string[] {
  const isUsed = (name: string): boolean =>
    analysis.uses.some(({ node }) => node.name === name) ||
    analysis.evals.some(({ visible }) => visible.includes(name));
  return COMMONJS_VARIABLES.filter((name) => !moduleInterface.imports.has(name) && isUsed(name));
}

function effectsOf(program: Program): Effects {
  // It is not yet known whether the module is in a cycle.
  const steps = stepsOfLoading(program, { importsAreSet: false });
  if (steps.length === 0) return "none";
  return steps.some(({ kind }) => kind === "anything") ? "statements" : "declarations";
}

/**
 * What the generator does before its `yield`: it takes its imports, and publishes a function that reads its exports.
 * One function serves all of them, since every context has to make it anew.
 */
function linkingCode({ imports, renamesDefault }: ModuleInterface, live: Set<string>, variables: string[]): string {
  const constants = [...imports.keys()].map(
    (local, index) => `const ${local}=${MODULE_HANDLE}.imports[${index}]${live.has(local) ? "" : "()"};`,
  );
  const cases = variables.map((name, index) => `case ${index}:return ${name};`);
  const reader = `${MODULE_HANDLE}.read=$index$=>{switch($index$){${cases.join("")}}};`;
  const renaming = renamesDefault ? `${MODULE_HANDLE}.nameDefault(${DEFAULT_VARIABLE});` : "";
  return constants.join("") + reader + renaming;
}

/** Compiles an ES module to a generator, whose first step links the module and whose second evaluates it. */
export function compileEsm(parsed: ParsedEsm, withCommonJsVariables: boolean): CompiledEsm {
  const { code, program, moduleInterface, analysis } = parsed;
  const { requests, exports, stars } = moduleInterface;
  const live = liveImportsOf(moduleInterface);
  const edits = editsOf(parsed, live);
  const variables = [...new Set([...exports.values()].filter((local) => typeof local === "string"))];

  const parameters = `${MODULE_HANDLE},${withCommonJsVariables ? COMMONJS_VARIABLES.join() : ""}`;
  const generator = `${analysis.awaits ? "async " : ""}function*()`;
  const linking = linkingCode(moduleInterface, live, variables);
  // The brackets round the generator make V8 compile it at once, instead of pre-parsing it first.
  const header = `(function(${parameters}){"use strict";return(${generator}{${linking}yield;`;

  return {
    format: "module",
    code,
    script: `${header}\n${applyEdits(code, edits)}\n})})`,
    edits,
    async: analysis.awaits,
    keywords: analysis.keywords,
    dynamicImports: analysis.dynamicImports,
    requests,
    imports: importsWithMembers(parsed),
    exports,
    stars,
    variables,
    effects: effectsOf(program),
    held: [...live],
    freeVariables: withCommonJsVariables ? commonJsVariablesUsed(parsed) : [],
  };
}

const QUOTES_CODE =
  /^The expression evaluated to a falsy value| is not (?:a function|a constructor|(?:async )?iterable)/;

/** V8 and `assert` quote the code that failed. This removes the calls of getters from such a message. */
export function restoreQuotation(message: string, { held }: CompiledEsm): string {
  if (!QUOTES_CODE.test(message)) return message;
  return message
    .replace(/(?<=new )\(([\w$]+\(\))\)/g, "$1")
    .replace(/(?<![\w$.])([\w$]+)\((?:\.\.\.)?\)/g, (call, name: string) => (held.includes(name) ? name : call));
}
