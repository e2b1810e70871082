import { initSync, parse } from "cjs-module-lexer";

/** The exports of CommonJS code, as found by the lexer that Node itself uses for the purpose. */
export function lexExports(code: string): { exports: string[]; reexports: string[] } {
  if (code !== "") {
    initSync();
    try {
      return parse(code);
    } catch {
      // As in Node, code that the lexer cannot follow has only its default export.
    }
  }
  return { exports: [], reexports: [] };
}
