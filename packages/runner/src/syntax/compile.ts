import { isBuiltin } from "node:module";
import { parse, type Program } from "acorn";
import { COMMONJS_VARIABLES, HANDLE } from "../protocol.ts";
import { applyEdits, blank, type Edit } from "./edits.ts";
import { effectsOf, type Effects } from "./effects.ts";
import { DEFAULT_VARIABLE, readInterface, type Imported, type ModuleInterface } from "./interface.ts";
import { survey, type Reference, type Survey } from "./survey.ts";

interface Compilation {
  /** As given, less a hashbang. */
  code: string;
  /** A function expression: one line of heading, then `code` with `edits` made. */
  script: string;
  edits: Edit[];
  async: boolean;
  keywords: number[];
  dynamicImports: string[];
}

export interface CompiledCommonJs extends Compilation {
  format: "commonjs";
}

export interface CompiledEsm extends Compilation, Omit<ModuleInterface, "imports" | "renamesDefault"> {
  format: "module";
  /** In the order that the script takes them. `members` is set where nothing else is done with the import. */
  imports: (Imported & { members?: string[] })[];
  /** The exported variables, in the order that the script hands out their getters. */
  variables: string[];
  effects: Effects;
  /** The variables of CommonJS that it uses without declaring them. */
  freeVariables: string[];
}

export type Compiled = CompiledCommonJs | CompiledEsm;

/** `either` and `either-commonjs` go by the syntax, and differ where it does not tell. `detect` is Node's rule. */
export type Goal = "module" | "commonjs" | "detect" | "either" | "either-commonjs";

const PARAMETERS = [HANDLE, ...COMMONJS_VARIABLES].join();
const COMMONJS_MARKS = ["require", "module", "exports"];

const parseModule = (code: string): Program => parse(code, { ecmaVersion: "latest", sourceType: "module" });
const parseScript = (code: string): Program => parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
const keywordEdits = (keywords: number[]): Edit[] =>
  keywords.map((start) => ({ start, end: start + HANDLE.length, text: HANDLE }));

function commonJs(code: string, found?: Survey): CompiledCommonJs {
  const { keywords = [], dynamicImports = [], awaits = false } = found ?? {};
  const edits = keywordEdits(keywords);
  const heading = `(function(${HANDLE}){return ${awaits ? "async " : ""}function(${COMMONJS_VARIABLES.join()}){`;
  const script = `${heading}\n${applyEdits(code, edits)}\n}})`;
  return { format: "commonjs", code, script, edits, async: awaits, keywords, dynamicImports };
}

/** An import that can change, or be read too early, is held as its getter, so each use becomes a call. */
function callGetter(code: string, { node: { name, start, end }, role }: Reference): Edit {
  if (role === "shorthand") return { start, end, text: `${name}:${name}()` };
  if (role === "constructor") return { start, end, text: `(${name}())` };
  // V8 places the call of a call's result at its bracket, which must map back to the name.
  if (role === "callee" && code[end] === "(") return { start, end: end + 1, text: `${name}()(` };
  return { start, end, text: `${name}()` };
}

function esm(code: string, program: Program, shape: ModuleInterface, found: Survey, hybrid: boolean): CompiledEsm {
  const { requests, exports, stars } = shape;
  const isFixed = ({ name, request }: Imported): boolean =>
    name === undefined || isBuiltin(requests[request]!.specifier);
  const edits = [...shape.edits, ...keywordEdits(found.keywords)];
  const members = new Map([...shape.imports.keys()].map((local) => [local, new Set<string>()]));
  for (const reference of found.references) {
    const { name } = reference.node;

    const imported = shape.imports.get(name);
    if (!imported) continue;
    if (reference.member === undefined) members.delete(name);
    else members.get(name)?.add(reference.member);
    // An assignment is left to fail as one to a constant.
    if (!isFixed(imported) && reference.role !== "write") edits.push(callGetter(code, reference));
  }

  for (const { call, visible } of found.evals) {
    members.clear();
    // Code in a string cannot be rewritten, so it is given the values of the imports under their own names.
    const held = visible.filter((name) => shape.imports.has(name) && !isFixed(shape.imports.get(name)!));
    if (held.length === 0) continue;
    const { end } = call.arguments[0]!;
    edits.push({
      start: call.callee.start,
      end: call.callee.end,
      text: `Reflect.get([($code$,[${held.join()}])=>eval($code$)],0)`,
    });
    edits.push({
      start: end,
      end: call.end,
      text: `${blank(code, end, call.end, "").text},[${held.map((name) => `${name}()`).join()}])`,
    });
  }

  const variables = [...new Set([...exports.values()].filter((local) => typeof local === "string"))];
  const constants = [...shape.imports].map(
    ([local, imported], index) => `const ${local}=${HANDLE}.imports[${index}]${isFixed(imported) ? "()" : ""};`,
  );
  const heading =
    `(function(${hybrid ? PARAMETERS : HANDLE}){"use strict";return ${found.awaits ? "async " : ""}function*(){` +
    `${constants.join("")}${HANDLE}.getters=[${variables.map((name) => `()=>${name}`).join()}];` +
    `${shape.renamesDefault ? `${HANDLE}.nameDefault(${DEFAULT_VARIABLE});` : ""}yield;`;
  return {
    format: "module",
    code,
    script: `${heading}\n${applyEdits(code, edits)}\n}})`,
    edits,
    async: found.awaits,
    keywords: found.keywords,
    dynamicImports: found.dynamicImports,
    requests,
    imports: [...shape.imports].map(([local, imported]) => {
      const used = members.get(local);
      return { ...imported, members: used && [...used] };
    }),
    exports,
    stars,
    variables,
    effects: effectsOf(program),
    freeVariables: COMMONJS_VARIABLES.filter(
      (name) => !shape.imports.has(name) && found.references.some(({ node }) => node.name === name),
    ),
  };
}

function compileCommonJs(code: string): CompiledCommonJs {
  if (!/\bimport\s*[(/]/.test(code)) return commonJs(code);
  try {
    return commonJs(code, survey(parseScript(code), new Set()));
  } catch {
    // V8 has the last word on syntax.
    return commonJs(code);
  }
}

/**
 * Turns a module into a script that can be compiled once and run in any number of contexts.
 * Throws acorn's SyntaxError, whose `pos` is an offset.
 */
export function compile(text: string, goal: Goal): Compiled {
  const code = text.replace(/^\uFEFF/, " ").replace(/^( ?)#!/, "$1//");
  if (goal === "commonjs" || (goal === "detect" && !/\b(?:import|export|await)\b/.test(code))) {
    return compileCommonJs(code);
  }
  let program: Program;
  try {
    program = parseModule(code);
  } catch (error) {
    if (goal === "module") throw error;
    try {
      return commonJs(code, survey(parseScript(code), new Set()));
    } catch {
      throw error;
    }
  }
  const shape = readInterface(code, program);
  const found = survey(program, new Set([...shape.imports.keys(), ...COMMONJS_VARIABLES]));
  const isEsm = goal === "module" || shape.edits.length > 0 || found.usesMeta || (goal === "detect" && found.awaits);
  const isMark = ({ node, role }: Reference): boolean => role !== "typeof" && COMMONJS_MARKS.includes(node.name);
  if (!isEsm && (goal !== "either" || found.references.some(isMark))) return commonJs(code, found);
  return esm(code, program, shape, found, goal === "either-commonjs");
}

/** The literal arguments of what looks like `require`. It may find too many, as in comments. */
export function guessRequires(code: string): string[] {
  return [...new Set(Array.from(code.matchAll(/\brequire\(\s*(["'`])([^"'`\n\\$]+)\1\s*\)/g), (match) => match[2]!))];
}
