import { initSync, parse } from "cjs-module-lexer";
import { errorFields } from "../base/errors.ts";

export interface LexedExports {
  exports: string[];
  /** The specifiers of the modules whose exports it copies. */
  reexports: string[];
}

/** The lexer's own errors have an offset, `idx`. Code that overflows its fixed stacks traps in WebAssembly. */
function isLexerFailure(error: unknown): boolean {
  const fields = errorFields(error);
  return "idx" in fields || fields.name === "RuntimeError";
}

/** The exports of CommonJS code, as found by the lexer that Node itself uses for the purpose. */
export function lexExports(code: string): LexedExports {
  const none: LexedExports = { exports: [], reexports: [] };
  if (code === "") return none;
  initSync();
  try {
    return parse(code);
  } catch (error) {
    if (!isLexerFailure(error)) throw error;
    // As in Node, code that the lexer cannot follow has only its default export.
    return none;
  }
}
