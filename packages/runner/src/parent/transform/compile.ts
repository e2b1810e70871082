import { parse, type Program } from "acorn";
import { COMMONJS_VARIABLES, HANDLE } from "../../protocol/messages.ts";
import type { Compiled, CompiledCommonJs } from "./compiled.ts";
import { applyEdits, keywordEdits } from "./edits.ts";
import { compileEsm } from "./esm.ts";
import { readInterface } from "./interface.ts";
import { survey, type Reference, type Survey } from "./survey.ts";

/** `either` and `either-commonjs` go by the syntax, and differ where it does not tell. `detect` is Node's rule. */
export type Goal = "module" | "commonjs" | "detect" | "either" | "either-commonjs";

const COMMONJS_MARKS = ["require", "module", "exports"];

const parseModule = (code: string): Program => parse(code, { ecmaVersion: "latest", sourceType: "module" });
const parseScript = (code: string): Program => parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true });

function commonJs(code: string, found?: Survey): CompiledCommonJs {
  const { keywords = [], dynamicImports = [], awaits = false } = found ?? {};
  const edits = keywordEdits(keywords);
  const heading = `(function(${HANDLE}){return ${awaits ? "async " : ""}function(${COMMONJS_VARIABLES.join()}){`;
  const script = `${heading}\n${applyEdits(code, edits)}\n}})`;
  return { format: "commonjs", code, script, edits, async: awaits, keywords, dynamicImports };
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
  return compileEsm(code, program, shape, found, goal === "either-commonjs");
}

/** The literal arguments of what looks like `require`. It may find too many, as in comments. */
export function guessRequires(code: string): string[] {
  return [...new Set(Array.from(code.matchAll(/\brequire\(\s*(["'`])([^"'`\n\\$]+)\1\s*\)/g), (match) => match[2]!))];
}
