import { applyEdits } from "@tskeptic/code";
import { parse, type Program } from "acorn";
import { COMMONJS_VARIABLES, MODULE_HANDLE } from "../../protocol/messages.ts";
import { isParseFailure } from "../base/errors.ts";
import { analyseCode, type CodeAnalysis, type IdentifierUse } from "./analysis.ts";
import type { CompiledCommonJs, CompiledModule } from "./compiled.ts";
import { compileEsm } from "./esm.ts";
import { readInterface, type ModuleInterface } from "./interface.ts";
import { replaceImportKeywords } from "./edits.ts";

/**
 * How the format of some code is decided.
 *
 * - `module`, `commonjs`: it is known.
 * - `detect`: by Node's rule for a file whose package has no `type`.
 * - `either`: by its syntax. Code with no sign of either format is an ES module.
 * - `either-commonjs`: by its syntax. Code with no sign is CommonJS, and an ES module gets CommonJS's variables too.
 */
export type FormatRule = "module" | "commonjs" | "detect" | "either" | "either-commonjs";

const COMMONJS_SIGNS = ["require", "module", "exports"];

const parseModule = (code: string): Program =>
  parse(code, { ecmaVersion: "latest", sourceType: "module", ranges: true });

/** Returns `undefined` for code that does not parse as a script. */
function analyseScript(code: string): CodeAnalysis | undefined {
  try {
    return analyseCode(parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true }), new Set());
  } catch (error) {
    if (!isParseFailure(error)) throw error;
    return undefined;
  }
}

function wrapCommonJs(code: string, analysis: CodeAnalysis | undefined): CompiledCommonJs {
  const { keywords = [], dynamicImports = [], awaits = false } = analysis ?? {};
  const edits = replaceImportKeywords(keywords);
  const header = `(function(${MODULE_HANDLE}){return ${awaits ? "async " : ""}function(${COMMONJS_VARIABLES.join()}){`;
  const script = `${header}\n${applyEdits(code, edits)}\n}})`;
  return { format: "commonjs", code, script, edits, async: awaits, keywords, dynamicImports };
}

/** CommonJS is parsed only to find `import()`. A syntax error is left for V8 to report when it compiles the script. */
function compileCommonJs(code: string): CompiledCommonJs {
  const mayCallImport = /\bimport\s*[(/]/.test(code);
  return wrapCommonJs(code, mayCallImport ? analyseScript(code) : undefined);
}

/** `typeof require` is how code for either format tests where it runs, so it is no sign. */
function isCommonJsSign({ node, role }: IdentifierUse): boolean {
  return role !== "typeof" && COMMONJS_SIGNS.includes(node.name);
}

function isEsm(rule: FormatRule, moduleInterface: ModuleInterface, analysis: CodeAnalysis): boolean {
  const importsOrExports = moduleInterface.edits.length > 0;
  if (rule === "module" || importsOrExports || analysis.usesMeta) return true;
  if (rule === "detect") return analysis.awaits;
  return rule === "either" && !analysis.uses.some(isCommonJsSign);
}

/**
 * Turns a module into a script that can be compiled once and run in any number of contexts.
 * Throws acorn's SyntaxError, whose `pos` is an offset.
 */
export function compileModule(text: string, rule: FormatRule): CompiledModule {
  // Both replacements keep the length, so no offset moves.
  const code = text.replace(/^\uFEFF/, " ").replace(/^( ?)#!/, "$1//");
  if (rule === "commonjs") return compileCommonJs(code);
  if (rule === "detect" && !/\b(?:import|export|await)\b/.test(code)) return compileCommonJs(code);

  let program: Program;
  try {
    program = parseModule(code);
  } catch (error) {
    const asScript = rule !== "module" && isParseFailure(error) ? analyseScript(code) : undefined;
    if (!asScript) throw error;
    return wrapCommonJs(code, asScript);
  }
  const moduleInterface = readInterface(code, program);
  const analysis = analyseCode(program, new Set([...moduleInterface.imports.keys(), ...COMMONJS_VARIABLES]));
  if (!isEsm(rule, moduleInterface, analysis)) return wrapCommonJs(code, analysis);
  return compileEsm({ code, program, moduleInterface, analysis }, rule === "either-commonjs");
}

/** The literal arguments of what looks like `require`. It may find too many, as in comments. */
export function guessRequires(code: string): string[] {
  const specifiers = new Set<string>();
  for (const [, , specifier] of code.matchAll(/\brequire\(\s*(["'`])([^"'`\n\\$]+)\1\s*\)/g)) {
    if (specifier) specifiers.add(specifier);
  }
  return [...specifiers];
}
