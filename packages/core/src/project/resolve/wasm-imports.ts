import { readFileSync } from "node:fs";
import { readWasmInterface } from "@tskeptic/code";
import { isSystemError } from "../../base/errors.ts";

/** The specifiers that a `.wasm` file imports. One that is missing or damaged has none. */
export function wasmImportsOf(path: string): string[] {
  try {
    return readWasmInterface(readFileSync(path)).specifiers;
  } catch (error) {
    const isDamaged = error instanceof Error && error.name === "CompileError";
    if (!isDamaged && !isSystemError(error)) throw error;
    return [];
  }
}
